// The text view's tags, codes and faulty lines are marked on a copy of the text that lies behind it, unseen but for
// the marks. The text area itself stays plain, so typing and input methods work as they do anywhere.

import { element, onEdited, textView } from "./sheet.js";

const DESIGNATOR = /(^=?\w{3}\b|(?<=\s)[$‡ǂ][a-z0-9](?=\s|$))/;

export function markText() {
  const input = textView();
  if (!input) return;
  const fresh = [...document.querySelectorAll("#findings .fresh [data-line]")].reverse();
  const severities = new Map(fresh.map((link) => [Number(link.dataset.line), link.parentElement.dataset.severity]));
  const lines = input.value.split("\n").map((line, index) => {
    const parts = line.split(DESIGNATOR).map((part, place) => (place % 2 ? element("mark", "", part) : part));
    return element("div", severities.get(index + 1), ...parts);
  });
  input.previousElementSibling.replaceChildren(...lines);
}

onEdited(markText);
document.addEventListener("compositionupdate", () => requestAnimationFrame(markText));
markText();
