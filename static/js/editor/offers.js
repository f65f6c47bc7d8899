// Asking the server what fits the text of an input, and showing its answers. An input names its look-up in `data-lookup`.

import { folded } from "./definitions.js";
import { closeOffers, deactivate, offer } from "./listbox.js";
import { replayKey } from "./replay.js";
import { codeOf, element, headingKind, onEdited, phrase, rowOf, rows, sheet, tagOf, valuesOf } from "./sheet.js";
import { waitFor } from "./waiting.js";

const LOCAL_PAUSE_MS = 90;
// Longer than a hesitation within a word, since the service allows few requests.
const REMOTE_PAUSE_MS = 700;
const PATIENCE_MS = 8000;
// The server gives up on an outside service sooner, and says why.
const REMOTE_PATIENCE_MS = 30000;

/**
 * By name. Each has a `url` and `pick(input, suggestion)`, and may have:
 * `remoteUrl`; `query(input)`, which adds to the question; `suits(input, suggestion)`, without which Enter leaves a
 * suggestion alone; `isClosed`, if only a suggestion will do; and `offersTyped`, to list the text itself last.
 */
export const lookUps = {};

export const looksUp = (input) => input.matches("[data-lookup]");

function emphasized(text, typed) {
  const wanted = folded(typed.trim());
  const letters = [...text.normalize("NFC")];
  const start = wanted ? letters.findIndex((_, index) => folded(letters.slice(index).join("")).startsWith(wanted)) : -1;
  if (start < 0) return element("bdi", "", text);
  const end = start + [...typed.trim().normalize("NFC")].length;
  const part = (from, to) => letters.slice(from, to).join("");
  return element("bdi", "", part(0, start), element("b", "", part(start, end)), part(end));
}

const keyOf = ({ term, source, record }) => `${term.normalize("NFC")}\0${source ?? record}`;

function choices(input, typed, suggestions, { problem, retryIn } = {}) {
  const { pick, offersTyped } = lookUps[input.dataset.lookup];
  const byKey = new Map();
  for (const suggestion of suggestions) {
    const { term, remark, about, detail, established } = suggestion;
    const key = keyOf(suggestion);
    const hint = element("span", "hint", [remark, about].filter(Boolean).join(" · "));
    const label = [emphasized(term, typed), ...(established ? [element("span", "established")] : []), " ", hint];
    if (!byKey.has(key)) byKey.set(key, { key, label, detail, pick: () => pick(input, suggestion) });
  }
  const asTyped = { key: "", label: [element("span", "muted", phrase("asTyped", { text: typed }))], pick() {} };
  // A service that failed must not seem to lack the term.
  const look = retryIn ? "muted" : "finding warning";
  const failure = problem ? [{ key: "\0", label: [element("span", look, problem)], pick() {} }] : [];
  return [...byKey.values(), ...(offersTyped && typed.trim() && byKey.size ? [asTyped] : []), ...failure];
}

/**
 * The suggestion that Enter takes with no arrow key: what was typed, or else the first if it finishes the word that
 * was begun. Whole words may be a name that the file lacks, so "Leeds" never becomes "Leeds Library" unseen.
 */
function readyChoice(input, typed, suggestions) {
  const { isClosed, suits = () => true } = lookUps[input.dataset.lookup];
  const begun = folded(typed.trimStart());
  if (!begun) return undefined;
  if (isClosed) return suggestions[0];
  const rest = ({ term }) => (folded(term).startsWith(begun) ? folded(term).slice(begun.length) : null);
  const same = suggestions.find((each) => /^[\s:]*$/.test(rest(each) ?? "-") && suits(input, each));
  const [first] = suggestions;
  return same ?? (first && /^[\p{L}\p{N}]/u.test(rest(first) ?? "") && suits(input, first) ? first : undefined);
}

function language() {
  const source = rows().find((row) => tagOf(row) === "040");
  return (source && valuesOf(source).find((input) => codeOf(input) === "b")?.value.trim()) ?? "";
}

let search = new AbortController();
let awaited = null;
let exhausted = null;

function stopLookingUp() {
  search.abort();
  awaited = null;
}

/** Whether the suggestions for what `input` holds were none, or were dismissed. */
export const isExhausted = (input) => input === exhausted;

export function dismissLookUp(input) {
  stopLookingUp();
  exhausted = input;
}

async function ask(url, query, pause, signal, patience = PATIENCE_MS) {
  await new Promise((resolve) => setTimeout(resolve, pause));
  return fetch(`${url}?${query}`, { signal: AbortSignal.any([signal, AbortSignal.timeout(patience)]) })
    .then((response) => response.json())
    .catch(() => ({}));
}

/** Offer what fits the text of `input`. Resolves when the local suggestions are shown; remote ones join them. */
export function lookUp(input, { activateFirst = false } = {}) {
  dismissLookUp(null);
  const { signal } = (search = new AbortController());
  const { url, remoteUrl, query: more, isClosed } = lookUps[input.dataset.lookup];
  const about = { tag: tagOf(rowOf(input)), code: codeOf(input), text: input.value, kind: headingKind() };
  const asked = Object.entries({ ...about, language: language(), ...more?.(input) });
  const query = new URLSearchParams(asked.flatMap(([name, value]) => [value].flat().map((each) => [name, each])));
  const typed = query.get("text");
  const found = {};
  const show = (origin) => (answer) => {
    if (signal.aborted) return;
    found[origin] = answer.suggestions ?? [];
    if (origin === "remote") found.notice = answer;
    if (found.local) awaited = null;
    const offered = choices(input, typed, [...(found.local ?? []), ...(found.remote ?? [])], found.notice);
    if (found.local && (found.remote || !remoteUrl) && !offered.length) exhausted = input;
    const ready = readyChoice(input, typed, found.local ?? []);
    const activeKey = activateFirst && origin === "local" ? offered[0]?.key : undefined;
    offer(input, offered, { activeKey, readyKey: ready && keyOf(ready), tabTakesReady: isClosed });
  };
  const askRemote = async (pause, tries) => {
    const answer = await ask(remoteUrl, `${query}&tries=${tries}`, pause, signal, REMOTE_PATIENCE_MS);
    show("remote")(answer);
    if (answer.retryIn) askRemote(answer.retryIn * 1000, tries + 1);
  };
  if (remoteUrl) askRemote(REMOTE_PAUSE_MS, 0);
  return (awaited = ask(url, query, activateFirst ? 0 : LOCAL_PAUSE_MS, signal).then(show("local")));
}

/** Follow the typing in `input`. */
export function lookUpTyped(input) {
  deactivate();
  if (input.value !== "") return lookUp(input);
  dismissLookUp(null);
  closeOffers();
}

// A key that means one thing with a list and another without it waits for the list.
sheet.addEventListener("keydown", (event) => {
  const { key, code, target } = event;
  if (!awaited || !looksUp(target) || event.isComposing) return;
  const choosing = ["Enter", "ArrowDown", "ArrowUp", lookUps[target.dataset.lookup].isClosed && "Tab"];
  if (!choosing.includes(key) || event.ctrlKey || event.metaKey || event.altKey || event.shiftKey) return;
  event.preventDefault();
  waitFor(awaited, () => replayKey({ key, code }));
});

sheet.addEventListener("focusout", () => dismissLookUp(null));
sheet.addEventListener("click", ({ target }) => looksUp(target) && target.value === "" && lookUp(target));
// A list that was picked from or dismissed must not be opened again by an answer that is still on its way.
onEdited((typedIn) => typedIn || stopLookingUp());
