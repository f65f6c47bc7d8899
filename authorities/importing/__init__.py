"""Load files of records. `runs` has the operations; docs/importing.md gives the rules."""
