from typing import NamedTuple


class Options(NamedTuple):
    add_identifiers: bool = False  # give a $0 to each heading that matches whole
    names: str = "naf"  # the source code of the file that controls 1XX, 7XX and 8XX
    encoding: str = ""  # of the file that is read, if it is not to be worked out
    format: str = ""  # of the file that is written, if not the same: a key of `writing.FORMATS`, or marc8
