"""Authority control of a bibliographic file."""
