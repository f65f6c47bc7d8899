// Rows at rest are folded, and the one with the focus is open. Folding only hides: every input can still be focused.

import { codeOf, focusEnd, onEdited, rowOf, sheet, tagOf, textView, valuesOf, words } from "./sheet.js";

// The line above the record opens and folds as one with the rows that look after themselves.
const head = document.getElementById("sheet-head");
const routineSwitch = document.getElementById("routine-switch");
const keepOpen = document.getElementById("keep-open");
const card = sheet.parentElement;

function foldOf(input) {
  const row = rowOf(input);
  const fold = row?.matches(".routine") ? head : row?.closest(".folds");
  // A finding's button and the menu's are used without opening the row.
  return input.closest(".notes, .field-menu") && !fold?.matches(".open") ? null : fold;
}

function openOnly(folds) {
  for (const fold of card.querySelectorAll(".open:is(.folds, #sheet-head)")) fold.classList.remove("open");
  for (const fold of folds) fold?.classList.add("open");
  routineSwitch.setAttribute("aria-expanded", head.matches(".open, .pinned"));
}

/** Open the row that has the focus and fold the others, unless `anchor` would then move and scrolling cannot help. */
function settle(anchor) {
  if (document.activeElement.closest("dialog, [role=menu]")) return;
  const current = foldOf(document.activeElement);
  const former = [...card.querySelectorAll(".open:is(.folds, #sheet-head)")];
  if (former.length === (current ? 1 : 0) && former.every((fold) => fold === current)) return;
  const top = anchor?.getBoundingClientRect().top;
  const drift = () => anchor.getBoundingClientRect().top - top;
  openOnly([current]);
  if (!anchor) return;
  scrollBy(0, drift());
  if (Math.abs(drift()) < 1) return;
  openOnly([current, ...former]);
  scrollBy(0, drift());
}

// Nothing moves between a press and its click. Rows that had to stay open fold when the pointer or the cursor leaves.
let isPressed = false;
const putOff = [];

/** Do `act`, which may move things: now, or after the click that has begun. */
export const afterPress = (act) => (isPressed ? putOff.push(act) : act());

function endPress() {
  isPressed = false;
  for (const act of putOff.splice(0)) act();
}

function released(target) {
  const anchor = card.contains(target) ? (target.closest(".slot, .field") ?? target) : null;
  setTimeout(() => {
    endPress();
    settle(anchor?.isConnected ? anchor : null);
  });
}
addEventListener("mousedown", () => (isPressed = true), true);
addEventListener("mouseup", ({ target }) => released(target), true);
// A select's own list, the browser's menu and a drag swallow the release.
addEventListener("change", ({ target }) => isPressed && target.matches("select") && released(target), true);
for (const type of ["contextmenu", "dragend"]) addEventListener(type, ({ target }) => isPressed && released(target), true);
addEventListener("keydown", endPress, true);
card.addEventListener("mouseleave", ({ relatedTarget }) => {
  if (!isPressed && !relatedTarget?.closest("#offers, [role=menu]")) settle();
});

document.addEventListener("focusin", ({ target }) => {
  const fold = foldOf(target);
  if (isPressed || fold?.matches(".open")) return;
  settle();
  if (fold) (fold === head ? target : fold).scrollIntoView({ block: "nearest" });
});

// A click beside the text of a folded row is meant for the row.
sheet.addEventListener("click", ({ target }) => {
  const widget = target.closest(".widget");
  if (!widget || widget.contains(document.activeElement) || !getSelection().isCollapsed) return;
  if (!sheet.querySelector(".selected")) focusEnd((target.closest(".slot") ?? widget).querySelector(".value"));
});

// The first half of a double click opens the row, and may bring a term's × under the pointer.
sheet.addEventListener("click", (event) => {
  if (event.detail > 1 && event.target.matches(".remove-term")) event.stopPropagation();
});

function write(selector, text) {
  const part = routineSwitch.querySelector(selector);
  if (part.textContent !== text) part.textContent = text;
}

function describeRoutine() {
  const rows = [...sheet.querySelectorAll(":scope > .routine")];
  const [fixed, source] = ["008", "040"].map((tag) => rows.find((row) => tagOf(row) === tag));
  const agency = source ? valuesOf(source).filter((input) => "abe".includes(codeOf(input))) : [];
  const said = [document.getElementById(`${fixed?.id}-summary`)?.textContent, agency.map(({ value }) => value).join(" ")];
  const tags = [...new Set(rows.map(tagOf))].join(" ");
  write(".routine-tags", tags);
  write(".routine-summary", said.filter(Boolean).join(" · "));
  head.hidden = Boolean(textView());
}

new MutationObserver(describeRoutine).observe(sheet, { childList: true, subtree: true });
onEdited((typedIn) => {
  const row = rowOf(document.activeElement);
  if (row && !words.routineTags.includes(tagOf(row))) row.classList.remove("routine");
  if (row?.matches(".routine")) describeRoutine();
  // Undo brings rows back as they were copied, open or not.
  if (!typedIn && !isPressed) settle();
});

/** Read a choice that this browser remembers, after making it if `value` is given. Storage may be switched off. */
function remembered(name, value) {
  try {
    if (value !== undefined) localStorage.setItem(name, value);
    return localStorage.getItem(name) === "true";
  } catch {
    return value ?? false;
  }
}

function keepFieldsOpen(wanted) {
  keepOpen.checked = sheet.classList.toggle("kept-open", remembered("fields-open", wanted));
}

function pinRoutine(wanted) {
  routineSwitch.setAttribute("aria-expanded", head.classList.toggle("pinned", remembered("routine-open", wanted)));
}

keepOpen.addEventListener("input", (event) => {
  // It is no edit of the record.
  event.stopPropagation();
  keepFieldsOpen(keepOpen.checked);
  document.activeElement.scrollIntoView({ block: "nearest" });
});
keepOpen.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
routineSwitch.addEventListener("click", () => {
  const wasOpen = head.matches(".open, .pinned");
  head.classList.remove("open");
  pinRoutine(!wasOpen);
});

keepFieldsOpen();
pinRoutine();
describeRoutine();
settle();
