"""A module per file format. `marc.reading` and `marc.writing` are the way in."""
