"""Turn a page into the POST that a browser would send for one of its forms."""

from html.parser import HTMLParser

Pairs = list[tuple[str, str]]


class _FormReader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pairs: Pairs = []
        self.in_textarea = False
        self.options: int | None = None  # how many the open, named select has had

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value or "" for name, value in attrs}
        name, value = attributes.get("name"), attributes.get("value", "")
        if tag == "input" and name:
            if attributes.get("type") not in ("radio", "checkbox") or "checked" in attributes:
                self.pairs.append((name, value))
        elif tag in ("textarea", "select") and name:
            self.pairs.append((name, ""))
            self.in_textarea = tag == "textarea"
            self.options = 0 if tag == "select" else None
        elif tag == "option" and self.options is not None:
            self.options += 1
            if self.options == 1 or "selected" in attributes:
                self.pairs[-1] = (self.pairs[-1][0], value)

    def handle_data(self, data: str) -> None:
        if self.in_textarea:
            name, text = self.pairs[-1]
            self.pairs[-1] = (name, text + data.replace("\r\n", "\n").replace("\n", "\r\n"))

    def handle_endtag(self, tag: str) -> None:
        self.in_textarea &= tag != "textarea"
        if tag == "select":
            self.options = None


def form_values(html: str, form_id: str = "record-form") -> dict[str, str]:
    """The form's names and values in document order. The editor's names are all different."""
    reader = _FormReader()
    start = html.rfind("<form", 0, html.index(f'id="{form_id}"'))
    reader.feed(html[start : html.index("</form>", start)])
    return dict(reader.pairs)


def with_field(values: dict[str, str], tag: str, indicators: str, *subfields: tuple[str, str]) -> dict[str, str]:
    """The editor's form with one more field at its end."""
    key = f"fadded{len(values)}"
    added = {f"{key}-tag": tag, f"{key}-ind1": indicators[0], f"{key}-ind2": indicators[1]}
    for index, (code, text) in enumerate(subfields):
        added |= {f"{key}-s{index}-code": code, f"{key}-s{index}": text}
    return values | added
