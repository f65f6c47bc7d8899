import re

UNSTORABLE = re.compile("[\0\ud800-\udfff]")


def storable(text: str) -> str:
    """`text` with a replacement sign for each character that a PostgreSQL text column cannot hold."""
    return UNSTORABLE.sub("\N{REPLACEMENT CHARACTER}", text)
