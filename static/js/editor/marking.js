// The text view's tags, codes and faulty lines are marked on a copy of the text that lies behind it, unseen but for
// the marks. The text area itself stays plain, so typing and input methods work as they do anywhere.

import { element, lineAtCaret, onEdited, sheet, textView } from "./sheet.js";

const DESIGNATOR = /(^=?\w{3}\b|(?<=\s)[$‡ǂ][a-z0-9](?=\s|$))/g;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

export const designatorsIn = (line) => [...line.matchAll(DESIGNATOR)];

// A text area can keep right-to-left values apart only by invisible characters, which would get into the record.
// So the caret's line is repeated beneath it, with each value on its own.
function showInOrder() {
  if (!textView()) return;
  const line = textView().value.split("\n")[lineAtCaret() - 1];
  const parts = RIGHT_TO_LEFT.test(line) ? line.split(DESIGNATOR) : [];
  const shown = parts.map((part, place) => element("bdi", place % 2 ? "code" : "", part.trim()));
  sheet.querySelector(".line-in-order").replaceChildren(...shown.flatMap((part) => [part, " "]));
}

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
  showInOrder();
}

onEdited(markText);
for (const type of ["keyup", "click"]) sheet.addEventListener(type, showInOrder);
document.addEventListener("compositionupdate", () => requestAnimationFrame(markText));
markText();
