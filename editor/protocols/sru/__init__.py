"""SRU 1.1 and 1.2. Its messages are the standard's, and are not translated."""
