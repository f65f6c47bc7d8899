// Putting the server's messages in place. Nothing here touches an input's text, the focus or the caret.

import { markText } from "./marking.js";
import { announce, entryOf, focusEnd, focusLine, rowOf, sheet, textView } from "./sheet.js";

const findingsList = document.getElementById("findings");
const spoken = () => [...findingsList.querySelectorAll(".fresh .finding:not(.info) a")].map((a) => a.textContent);

function fill(target, source) {
  if (target.innerHTML === source.innerHTML) return;
  const focused = target.contains(document.activeElement) ? document.activeElement : null;
  const opened = [...target.querySelectorAll("details[open]")].map((details) => details.className);
  target.replaceChildren(...source.childNodes);
  for (const details of target.querySelectorAll("details")) details.open ||= opened.includes(details.className);
  if (focused) {
    const controls = [...target.querySelectorAll("a, button, summary")];
    const twin = controls.find((control) => control.isEqualNode(focused)) ?? controls[0];
    (twin ?? (rowOf(target) && entryOf(rowOf(target))))?.focus({ preventScroll: true });
  }
}

/** Each child of `answer` holds the new content of the element that its `data-for` names. */
export function showNotes(answer) {
  const before = new Set(spoken());
  const filled = new Set();
  for (const source of answer.children) {
    const target = document.getElementById(source.dataset.for);
    if (target) fill(target, source);
    filled.add(target);
  }
  for (const notes of sheet.querySelectorAll(".notes:not(:empty)")) {
    if (!filled.has(notes)) fill(notes, document.createElement("div"));
  }
  tieFindings();
  markText();
  const now = spoken();
  const added = now.filter((text) => !before.has(text));
  if (added.length) announce(added.slice(0, 3).join(" "));
  else if (now.length !== before.size) announce(findingsList.querySelector("h2").textContent);
}

function inputOf({ input, position }) {
  const named = input ? document.getElementById(input) : null;
  const atPosition = position && rowOf(named)?.querySelector(`[data-start="${position}"]`);
  return atPosition || named;
}

export function tieFindings() {
  for (const input of sheet.querySelectorAll("[data-severity]")) {
    for (const name of ["aria-describedby", "aria-invalid", "data-severity"]) input.removeAttribute(name);
  }
  for (const finding of document.querySelectorAll(".notes .finding[data-input]")) {
    const input = inputOf(finding.dataset);
    if (!input) continue;
    const message = finding.querySelector("[id]").id;
    input.setAttribute("aria-describedby", `${input.getAttribute("aria-describedby") ?? ""} ${message}`.trim());
    if (input.dataset.severity !== "error") input.dataset.severity = finding.dataset.weight;
    if (finding.dataset.weight === "error") input.setAttribute("aria-invalid", "true");
  }
}

/** Go to the place of a link in the list of findings. */
export function jumpTo(link) {
  if (textView()) focusLine(Number(link.dataset.line) || 1);
  else focusEnd(inputOf(link.dataset) ?? entryOf(sheet.firstElementChild));
}

let lastJump = null;

export function jumpToNext(step) {
  const links = [...findingsList.querySelectorAll("a[data-input]")];
  if (!links.length) return;
  const isLast = (link) => link.isEqualNode(lastJump?.link ?? null);
  // Two findings may read alike, so the last one is looked for first where it was.
  const standing = links[lastJump?.index] && isLast(links[lastJump.index]) ? lastJump.index : links.findIndex(isLast);
  // The finding after one that has been mended has moved up into its place.
  const vacated = lastJump?.index ?? 0;
  const next = standing >= 0 ? standing + step : vacated + Math.min(step, 0);
  const index = (next + links.length) % links.length;
  lastJump = { index, link: links[index].cloneNode(true) };
  jumpTo(links[index]);
}

export function jumpToFirst() {
  lastJump = null;
  jumpToNext(1);
}
