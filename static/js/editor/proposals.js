// What the server proposes, beside the record. One proposal is pointed at, and the keys are for that one.
// Nothing here moves the cursor: a run of proposals is taken from wherever the cataloger is typing.

import { afterPress } from "./folding.js";
import { rework } from "./rework.js";
import { post } from "./server.js";
import { announce, edited, form, isComposing, onEdited, parsed, posted, rowOf } from "./sheet.js";
import { waitFor } from "./waiting.js";

const PAUSE_MS = 500;
const card = document.getElementById("proposals");
const list = card.querySelector("ol");
const { dismissed, reciprocal } = form.elements;

let timer;
let isDue = false;
let asked = 0;
let answered = 0;
let latest = null;
let shownHtml = "";
// The names from the one that the cataloger has reached onward. Until then, the best is pointed at.
let ahead = [];
let hasAccepted = false;

const items = () => [...list.children];
const nameOf = (item) => item.dataset.proposal;
const current = () => list.querySelector("[aria-current]");
const spoken = (item) => [...item.querySelectorAll("[data-marc]")].map((field) => field.dataset.marc).join(". ");

function point() {
  const all = items();
  const item = ahead.map((name) => all.find((each) => nameOf(each) === name)).find(Boolean) ?? all[0];
  current()?.removeAttribute("aria-current");
  item?.setAttribute("aria-current", "true");
  card.hidden = !item && !dismissed.value;
  card.querySelector(".proposal-count").textContent = item ? `${all.indexOf(item) + 1}/${all.length}` : "";
  card.querySelector("[data-command=nextProposal]").hidden = all.length < 2;
  card.querySelector("[data-command=restoreProposals]").hidden = !dismissed.value;
  if (item) list.scrollTop = item.offsetTop;
}

function goOnFrom(item) {
  ahead = items().slice(items().indexOf(item)).map(nameOf);
}

async function ask() {
  clearTimeout(timer);
  isDue = false;
  const number = (asked += 1);
  // Saving the draft is what tells the user of a server that cannot be reached.
  const answer = await post(form.dataset.proposalsUrl, posted()).catch(() => null);
  await new Promise(afterPress);
  if (number !== asked) return;
  answered = number;
  hasAccepted = false;
  if (!answer || answer.proposals === shownHtml) return;
  const hadFocus = list.contains(document.activeElement);
  list.replaceChildren(parsed((shownHtml = answer.proposals)));
  point();
  if (hadFocus) current()?.querySelector("[data-command=acceptProposal]").focus();
}

function askSoon(delay) {
  clearTimeout(timer);
  isDue = true;
  // An answer that is on its way is about the record as it was.
  asked += 1;
  timer = setTimeout(() => isComposing() || (latest = ask()), delay);
}

/**
 * Do `act` to the proposal that a button is in, or that a key is for. That is the one on the screen, if there is one
 * and it is not about to give way because another was accepted: only then does the key wait for the list.
 */
function onProposal(source, act) {
  const item = source.closest("[data-proposal]") ?? (hasAccepted ? null : current());
  if (item) return act(item);
  if (isDue) latest = ask();
  const onCurrent = () => (current() ? act(current()) : announce(card.dataset.none));
  if (answered < asked) waitFor(latest, onCurrent);
  else onCurrent();
}

function remove(item) {
  const hadFocus = item.contains(document.activeElement);
  goOnFrom(item);
  item.remove();
  shownHtml = "";
  point();
  if (hadFocus) (current()?.querySelector("[data-command=acceptProposal]") ?? card.closest("aside")).focus();
}

export function acceptProposal({ source }) {
  onProposal(source, (item) => {
    const then = ({ focus }) => {
      remove(items().find((each) => nameOf(each) === nameOf(item)) ?? item);
      hasAccepted = true;
      announce(`${card.dataset.accepted} ${spoken(item)}`);
      const glow = { backgroundColor: ["var(--success-mark)", "transparent"] };
      document.getElementById(focus)?.animate(glow, 1500);
    };
    if (item.dataset.reciprocal) {
      reciprocal.value = `${reciprocal.value} ${item.dataset.reciprocal}`.trim();
      edited();
      return then({});
    }
    const row = rowOf(document.activeElement)?.id ?? "";
    rework({ action: "accept", proposal: nameOf(item), row }, { stay: true, then });
  });
}

export function dismissProposal({ source }) {
  onProposal(source, (item) => {
    dismissed.value = `${dismissed.value} ${nameOf(item)}`.trim();
    remove(item);
    announce(current() ? spoken(current()) : card.dataset.none);
    askSoon(0);
  });
}

function pointAt(item) {
  goOnFrom(item);
  point();
  announce(`${item.firstElementChild.textContent} ${spoken(item)}`);
}

export const pointAtProposal = ({ source }) => pointAt(source.closest("[data-proposal]"));
export const nextProposal = ({ source }) => onProposal(source, (item) => pointAt(item.nextElementSibling ?? items()[0]));

export function restoreProposals() {
  dismissed.value = "";
  ahead = [];
  point();
  askSoon(0);
}

card.addEventListener("mousedown", (event) => event.target.closest("button") && event.preventDefault());
onEdited((typedIn) => typedIn?.name === "note" || askSoon(typedIn ? PAUSE_MS : 0));
askSoon(0);
