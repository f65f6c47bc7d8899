"""Keeping the file in order: changed headings, merges, reports, and changes across many records."""
