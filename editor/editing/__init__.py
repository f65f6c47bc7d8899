"""The record editor: the sheet of rows that a cataloger types in, and what the server does with it."""
