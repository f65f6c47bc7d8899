// The dialog of special characters: search by name, or give a code point, and the character lands at the caret.

import { definitions, loaded, matches } from "./definitions.js";
import { closeDialogs, showDialog } from "./dialogs.js";
import { element, insertText } from "./sheet.js";

const dialog = document.getElementById("characters");
const search = dialog.querySelector("input");
const grid = dialog.querySelector(".character-grid");
let target = null;

document.addEventListener("focusin", (event) => {
  if (event.target.matches("#sheet .value, #id_note")) target = event.target;
});

function byCodePoint(query) {
  const point = parseInt(query.match(/^u\+([0-9a-f]{2,6})$/i)?.[1], 16);
  const isCharacter = point >= 0x20 && point <= 0x10ffff && (point < 0xd800 || point > 0xdfff);
  const text = isCharacter && String.fromCodePoint(point);
  return text ? [{ text, shown: text, name: query.toUpperCase() }] : [];
}

function list() {
  const query = search.value.trim();
  const found = definitions.characters.filter(({ text, name }) => text === query || matches(name, query));
  const buttons = [...byCodePoint(query), ...found].map(({ text, shown, name }) =>
    Object.assign(element("button", "", element("span", "glyph", shown), " ", name), {
      type: "button",
      value: text,
      tabIndex: -1,
    }),
  );
  if (buttons.length) buttons[0].tabIndex = 0;
  grid.replaceChildren(...buttons);
  dialog.querySelector(".nothing").hidden = buttons.length > 0;
}

function insert(text) {
  closeDialogs();
  if (target?.isConnected) insertText(target, text);
}

export function showCharacters() {
  search.value = "";
  list();
  dialog.querySelector(".no-target").hidden = Boolean(target?.isConnected);
  if (target?.isConnected) target.focus();
  showDialog(dialog);
  search.focus();
  loaded.then(list);
}

search.addEventListener("input", list);
grid.addEventListener(
  "click",
  (event) => event.target.closest("button") && insert(event.target.closest("button").value),
);

dialog.addEventListener("keydown", (event) => {
  const buttons = [...grid.children];
  const index = buttons.indexOf(event.target);
  const columns = getComputedStyle(grid).gridTemplateColumns.split(" ").length;
  const step = { ArrowRight: 1, ArrowLeft: -1, ArrowDown: columns, ArrowUp: -columns }[event.key];
  if (event.isComposing) return;
  if (event.target === search && event.key === "Enter" && buttons.length) insert(buttons[0].value);
  else if (event.target === search && event.key === "ArrowDown") buttons[0]?.focus();
  else if (index >= 0 && step) (index + step < 0 ? search : buttons[index + step])?.focus();
  else return;
  event.preventDefault();
});
