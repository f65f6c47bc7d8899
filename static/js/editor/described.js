// Drafting from Wikidata, ORCID or ROR: find the description, tick the fields that it offers, and add them in one step.

import { closeDialogs, showDialog } from "./dialogs.js";
import { rework } from "./rework.js";
import { post, Trouble } from "./server.js";
import { form, parsed, posted, sheet, words } from "./sheet.js";

// The server reads the identifier. This only tells a paste that need not wait for Enter.
const IDENTIFIER = /^\s*((ORCID|ROR)( [iI]D)?:? )?(\S*\b(wikidata|orcid|ror)\.org\/\S+|(\d{4}-){3}\d{3}[\dX]|Q\d+|0[a-z\d]{6}\d\d)\s*$/;

const dialog = document.getElementById("described");
const finder = dialog.querySelector(".filters");
const { words: search, service } = finder.elements;
const status = dialog.querySelector("[role=status]");
const problem = dialog.querySelector("[role=alert]");
const answerForm = document.getElementById("described-answer");
const add = dialog.querySelector(".primary");

let asked = 0;
let ticked = 0;

const withForm = (values) => new URLSearchParams([...posted(), ...values]);

function ask(url, values) {
  return post(url, withForm(values)).catch((error) => {
    if (!(error instanceof Trouble)) throw error;
    return { problem: words[error.message] };
  });
}

function show(answer) {
  status.textContent = "";
  problem.textContent = answer.problem ?? "";
  problem.hidden = !answer.problem;
  answerForm.replaceChildren(parsed(answer.answer ?? ""));
  add.hidden = !answerForm.elements.source;
}

// A record that the file already has is seen to before Enter can make another.
const firstStop = () =>
  answerForm.querySelector(".described-twin a") ?? answerForm.querySelector("[type=checkbox], button") ?? (add.hidden ? search : add);

async function load(text) {
  const number = (asked += 1);
  const typed = search.value;
  show({});
  if (text) status.textContent = status.dataset.asking;
  search.focus();
  const answer = await ask(finder.action, Object.entries({ words: text, service: service.value }));
  if (number !== asked || !dialog.open) return;
  show(answer);
  // Whoever has gone on typing is not interrupted.
  if (search.value !== typed || document.activeElement !== search) return;
  if (answer.service) service.value = answer.service;
  if (answer.words) {
    search.value = answer.words;
    search.select();
  }
  firstStop().focus();
}

function open(text) {
  search.value = text;
  showDialog(dialog);
  load(text);
}

export const showDescribed = () => open("");

/** An identifier is no name, so one that is pasted into a blank heading is meant to be drafted from. */
sheet.addEventListener(
  "paste",
  (event) => {
    const text = event.clipboardData.getData("text/plain");
    const heading = [...(event.target.closest(".heading")?.querySelectorAll(".value") ?? [])];
    const isBlank = heading.length > 0 && heading.every((input) => !input.value);
    if (!("on" in dialog.dataset && isBlank && IDENTIFIER.test(text))) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    open(text.trim());
  },
  true,
);

dialog.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (!IDENTIFIER.test(text)) return;
  event.preventDefault();
  load((search.value = text.trim()));
});

finder.addEventListener("submit", (event) => {
  event.preventDefault();
  load(search.value.trim());
});

answerForm.addEventListener("click", ({ target }) => {
  const identifier = target.closest("button")?.dataset.identifier;
  if (identifier) load(identifier);
});

answerForm.addEventListener("change", async () => {
  const number = (ticked += 1);
  const shown = answerForm.querySelector(".described-citation");
  const { citation } = await ask(dialog.dataset.citationUrl, new FormData(answerForm));
  if (citation && number === ticked) shown.replaceChildren(parsed(citation));
});

answerForm.addEventListener("submit", (event) => {
  event.preventDefault();
  const ticks = [...new FormData(answerForm)];
  closeDialogs();
  // The heading's row gives way to another if the record is now of another kind than its template.
  const key = sheet.querySelector(".heading")?.id;
  const then = () => document.getElementById(key) ?? form.querySelector(".tabs > [aria-current]")?.removeAttribute("aria-current");
  rework({ action: "described" }, { values: () => withForm(ticks), then });
});

dialog.addEventListener("keydown", (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const listed = answerForm.querySelectorAll(".described-twin a, [type=checkbox], button, summary");
  const stops = [search, ...[...listed].filter((each) => each.checkVisibility())];
  const index = stops.indexOf(event.target);
  if (!step || index < 0 || event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  stops[index + step]?.focus();
});
