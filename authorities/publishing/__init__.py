"""The file as other systems get it: who may read what, and in which form."""
