// The labelled positions of the leader and 008. They have no values of their own: they read and write the field's text.

import { onEdited, rowOf, sheet, words } from "./sheet.js";

const textOf = (row) => row.querySelector(".value");
const withSigns = (text) => text.replaceAll(" ", words.blank);

function showPositions(row) {
  const text = withSigns(textOf(row).value);
  for (const control of row.querySelectorAll("[data-start]")) {
    if (control === document.activeElement && !control.options) continue;
    const start = Number(control.dataset.start);
    const value = text.slice(start, start + Number(control.dataset.length));
    if (control.options && ![...control.options].some((option) => option.value === value)) {
      control.add(new Option(value || words.absent, value));
    }
    control.value = value;
  }
}

export function positionChosen(control) {
  const input = textOf(rowOf(control));
  const [start, length] = [Number(control.dataset.start), Number(control.dataset.length)];
  const value = withSigns(control.value.padEnd(length));
  input.value = input.value.slice(0, start).padEnd(start, words.blank) + value + input.value.slice(start + length);
}

sheet.addEventListener(
  "toggle",
  ({ target }) => target.matches(".positions[open]") && showPositions(rowOf(target)),
  true,
);
onEdited(() => sheet.querySelectorAll(".positions[open]").forEach((details) => showPositions(rowOf(details))));
