// The menu of things to do to one field. There is one, shown at whichever row asks for it.

import { hasWidget } from "./fields.js";
import { entryOf, focusOn, isControl, isLeader, isWidget, rowOf, tagOf } from "./sheet.js";

const menu = document.getElementById("field-menu");
const items = () => [...menu.querySelectorAll("button:not([hidden])")];
let origin = null;

export function showMenu(row) {
  if (isLeader(row)) return;
  const focused = document.activeElement;
  origin = rowOf(focused) === row && !focused.matches(".field-menu") ? focused : entryOf(row);
  menu.querySelector("[data-command=addSubfield]").hidden = isControl(row);
  menu.querySelector("[data-command=editRaw]").hidden = !isWidget(row);
  menu.querySelector("[data-command=editInWidget]").hidden = isWidget(row) || !hasWidget(tagOf(row));
  menu.hidden = false;
  const box = row.querySelector(".field-menu").getBoundingClientRect();
  menu.style.left = `${Math.max(8, box.right - menu.offsetWidth)}px`;
  menu.style.top = `${Math.max(8, Math.min(box.bottom, innerHeight - menu.offsetHeight - 16))}px`;
  items()[0].focus();
}

function close() {
  focusOn(origin);
  menu.hidden = true;
}

// Before the command is run, so that it finds the focus in the field.
menu.addEventListener("click", close, true);
menu.addEventListener("mousedown", (event) => event.preventDefault());
menu.addEventListener("focusout", (event) => (menu.hidden = !menu.contains(event.relatedTarget)));
menu.addEventListener("keydown", (event) => {
  const index = items().indexOf(event.target);
  const next = { ArrowDown: (index + 1) % items().length, ArrowUp: index - 1, Home: 0, End: -1 }[event.key];
  if (next !== undefined) items().at(next).focus();
  else if (event.key === "Escape" || event.key === "Tab") close();
  else return;
  event.preventDefault();
});
