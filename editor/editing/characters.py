"""The special characters that the editor offers: the ALA set (ANSEL), and a few more that catalogers ask for."""

import unicodedata

from django.utils.translation import pgettext_lazy

from ..templatetags.marc import visible

NAMES = {
    0x0301: pgettext_lazy("character", "Acute"),
    0x0300: pgettext_lazy("character", "Grave"),
    0x0302: pgettext_lazy("character", "Circumflex"),
    0x0303: pgettext_lazy("character", "Tilde"),
    0x0304: pgettext_lazy("character", "Macron"),
    0x0306: pgettext_lazy("character", "Breve"),
    0x0307: pgettext_lazy("character", "Dot above"),
    0x0308: pgettext_lazy("character", "Umlaut, diaeresis"),
    0x0309: pgettext_lazy("character", "Hook above, pseudo question mark"),
    0x030A: pgettext_lazy("character", "Ring above"),
    0x030B: pgettext_lazy("character", "Double acute"),
    0x030C: pgettext_lazy("character", "Hacek, caron"),
    0x0310: pgettext_lazy("character", "Candrabindu"),
    0x0313: pgettext_lazy("character", "High comma, centered"),
    0x0315: pgettext_lazy("character", "High comma, off center"),
    0x0327: pgettext_lazy("character", "Cedilla"),
    0x0328: pgettext_lazy("character", "Ogonek, right hook"),
    0x0323: pgettext_lazy("character", "Dot below"),
    0x0324: pgettext_lazy("character", "Double dot below"),
    0x0325: pgettext_lazy("character", "Ring below"),
    0x0326: pgettext_lazy("character", "Comma below, left hook"),
    0x031C: pgettext_lazy("character", "Right cedilla"),
    0x032E: pgettext_lazy("character", "Breve below, upadhmaniya"),
    0x0332: pgettext_lazy("character", "Underscore"),
    0x0333: pgettext_lazy("character", "Double underscore"),
    0xFE20: pgettext_lazy("character", "Ligature, first half"),
    0xFE21: pgettext_lazy("character", "Ligature, second half"),
    0xFE22: pgettext_lazy("character", "Double tilde, first half"),
    0xFE23: pgettext_lazy("character", "Double tilde, second half"),
    0x0361: pgettext_lazy("character", "Ligature over two letters"),
    0x0360: pgettext_lazy("character", "Double tilde over two letters"),
    0x02BC: pgettext_lazy("character", "Alif"),
    0x02BB: pgettext_lazy("character", "Ayn"),
    0x02B9: pgettext_lazy("character", "Soft sign, prime"),
    0x02BA: pgettext_lazy("character", "Hard sign, double prime"),
    0x00C6: pgettext_lazy("character", "Digraph AE, uppercase"),
    0x00E6: pgettext_lazy("character", "Digraph ae, lowercase"),
    0x0152: pgettext_lazy("character", "Digraph OE, uppercase"),
    0x0153: pgettext_lazy("character", "Digraph oe, lowercase"),
    0x0110: pgettext_lazy("character", "D with crossbar, uppercase"),
    0x0111: pgettext_lazy("character", "D with crossbar, lowercase"),
    0x00F0: pgettext_lazy("character", "Eth"),
    0x00DF: pgettext_lazy("character", "Eszett, sharp s"),
    0x0131: pgettext_lazy("character", "Turkish dotless i"),
    0x0141: pgettext_lazy("character", "Polish L, uppercase"),
    0x0142: pgettext_lazy("character", "Polish l, lowercase"),
    0x2113: pgettext_lazy("character", "Script l"),
    0x00D8: pgettext_lazy("character", "Scandinavian O, uppercase"),
    0x00F8: pgettext_lazy("character", "Scandinavian o, lowercase"),
    0x01A0: pgettext_lazy("character", "O with horn, uppercase"),
    0x01A1: pgettext_lazy("character", "O with horn, lowercase"),
    0x01AF: pgettext_lazy("character", "U with horn, uppercase"),
    0x01B0: pgettext_lazy("character", "U with horn, lowercase"),
    0x00DE: pgettext_lazy("character", "Thorn, uppercase"),
    0x00FE: pgettext_lazy("character", "Thorn, lowercase"),
    0x266D: pgettext_lazy("character", "Musical flat"),
    0x266F: pgettext_lazy("character", "Musical sharp"),
    0x00A9: pgettext_lazy("character", "Copyright"),
    0x2117: pgettext_lazy("character", "Sound recording copyright"),
    0x00AE: pgettext_lazy("character", "Registered, patent mark"),
    0x00B0: pgettext_lazy("character", "Degree"),
    0x00B1: pgettext_lazy("character", "Plus or minus"),
    0x00B7: pgettext_lazy("character", "Middle dot"),
    0x00A3: pgettext_lazy("character", "British pound"),
    0x20AC: pgettext_lazy("character", "Euro"),
    0x00BF: pgettext_lazy("character", "Inverted question mark"),
    0x00A1: pgettext_lazy("character", "Inverted exclamation mark"),
    0x01C2: pgettext_lazy("character", "Alveolar click"),
    0x2021: pgettext_lazy("character", "Double dagger"),
    0x0098: pgettext_lazy("character", "Non-sort, begin"),
    0x009C: pgettext_lazy("character", "Non-sort, end"),
    0x200D: pgettext_lazy("character", "Zero width joiner"),
    0x200C: pgettext_lazy("character", "Zero width non-joiner"),
    0x200E: pgettext_lazy("character", "Left-to-right mark"),
    0x200F: pgettext_lazy("character", "Right-to-left mark"),
}
SUPERSCRIPTS, SUBSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾", "₀₁₂₃₄₅₆₇₈₉₊₋₍₎"
SUPERSCRIPT = pgettext_lazy("character", "Superscript %(sign)s")
SUBSCRIPT = pgettext_lazy("character", "Subscript %(sign)s")


def characters() -> list[dict[str, str]]:
    names = {chr(point): str(name) for point, name in NAMES.items()}
    for signs, name in ((SUPERSCRIPTS, SUPERSCRIPT), (SUBSCRIPTS, SUBSCRIPT)):
        names |= {sign: str(name) % {"sign": unicodedata.normalize("NFKC", sign)} for sign in signs}
    return [{"text": text, "shown": _shown(text), "name": name} for text, name in names.items()]


def _shown(character: str) -> str:
    if unicodedata.category(character) == "Cf":
        return "⬚"
    return "\N{DOTTED CIRCLE}" + character if unicodedata.combining(character) else visible(character)
