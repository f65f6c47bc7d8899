"""Authority control: bring the headings of a bibliographic file into line with the authority file.

`running.control` streams a file through it. No bibliographic record is stored.
"""
