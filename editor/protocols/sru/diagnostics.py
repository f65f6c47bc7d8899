"""How SRU says what it cannot do."""

from ..markup import tag

_MESSAGES = {
    4: "Unsupported operation",
    5: "Unsupported version",
    6: "Unsupported parameter value",
    7: "Mandatory parameter not supplied",
    8: "Unsupported parameter",
    10: "Query syntax error",
    12: "Too many characters in query",
    15: "Unsupported context set",
    16: "Unsupported index",
    19: "Unsupported relation",
    20: "Unsupported relation modifier",
    27: "Empty term unsupported",
    28: "Masking character not supported",
    30: "Too many masking characters in term",
    31: "Anchoring character not supported",
    32: "Anchoring character in unsupported position",
    38: "Too many boolean operators in query",
    39: "Proximity not supported",
    46: "Unsupported boolean modifier",
    47: "Cannot process query",
    49: "Masking character in unsupported position",
    61: "First record position out of range",
    66: "Unknown schema for retrieval",
    71: "Unsupported record packing",
    72: "XPath retrieval unsupported",
    80: "Sort not supported",
    110: "Stylesheets not supported",
    120: "Response position out of range",
    121: "Too many terms requested",
}


class Diagnostic(Exception):
    def __init__(self, number: int, details: object = "") -> None:
        super().__init__(_MESSAGES[number])
        self.number, self.details = number, str(details)[:200]

    def xml(self) -> bytes:
        parts = tag("uri", f"info:srw/diagnostic/1/{self.number}"), tag("details", self.details)
        one = tag("diagnostic", *parts, tag("message", str(self)), xmlns="http://www.loc.gov/zing/srw/diagnostic/")
        return tag("diagnostics", one)
