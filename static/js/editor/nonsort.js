// Non-sort marks are invisible, so an input shows them as brackets, and a hidden companion tells the server that the
// brackets stand for marks (see editor/widgets/notation.py). They must stay marks on their way to another input.

import { element, insertText, sheet } from "./sheet.js";

const SIGNS = [
  ["\u0098", "⟦"],
  ["\u009c", "⟧"],
];

const companionOf = (input) => input.parentElement.querySelector(`[name="${input.name}-exact"]`);

function withMarks(input, text) {
  const original = JSON.parse(companionOf(input)?.value ?? '""');
  const pictured = SIGNS.filter(([mark, sign]) => original.includes(mark) && !original.includes(sign));
  return pictured.reduce((all, [mark, sign]) => all.replaceAll(sign, mark), text);
}

/** Show as brackets the marks that have just been put into `input`, unless it has real brackets too. */
export function showMarks(input) {
  if (!SIGNS.some(([mark]) => input.value.includes(mark))) return;
  const text = withMarks(input, input.value);
  if (SIGNS.some(([, sign]) => text.includes(sign))) return;
  const companion = companionOf(input) ?? Object.assign(element("input"), { type: "hidden", value: '""' });
  const marks = SIGNS.map(([mark]) => mark).join("");
  const original = JSON.parse(companion.value).replace(/[⟦⟧]/g, "");
  input.after(Object.assign(companion, { name: `${input.name}-exact`, value: JSON.stringify(original + marks) }));
  const { selectionStart, selectionEnd } = input;
  input.value = SIGNS.reduce((all, [mark, sign]) => all.replaceAll(mark, sign), text);
  input.setSelectionRange(selectionStart, selectionEnd);
}

for (const type of ["copy", "cut"]) {
  sheet.addEventListener(type, (event) => {
    const input = event.target;
    if (!input.matches?.(".subfield .value")) return;
    const shown = input.value.slice(input.selectionStart, input.selectionEnd);
    const text = withMarks(input, shown);
    if (text === shown) return;
    event.preventDefault();
    event.clipboardData.setData("text/plain", text);
    if (type === "cut" && !input.readOnly) insertText(input, "");
  });
}
