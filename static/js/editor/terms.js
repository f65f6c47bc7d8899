// What picking a term, a source or a relationship does to the rest of its field.

import { check } from "./check.js";
import { addField } from "./fields.js";
import { lookUps, lookUpTyped } from "./offers.js";
import { post, showProblem, showTrouble } from "./server.js";
import { announce, codeOf, focusEnd, form, isWidget, phrase, rowOf, rows, sheet, tagOf, valuesOf } from "./sheet.js";
import { inputsFor, removeSubfield, setTermCode, slotFor, termsOf } from "./subfields.js";

// What each pick filled in, by row and term. It is kept in the form so that it outlives a reload.
const picks = () => {
  try {
    return { ...JSON.parse(form.elements.picks.value) };
  } catch {
    return {};
  }
};
const pickKey = (row, term) => `${row.id} ${term}`;
const otherTerms = (input) => termsOf(rowOf(input)).filter((other) => other !== input && other.value !== "");
const sourceOf = (row) => inputsFor(row, "2")[0];

const holding = (row, code, value) => inputsFor(row, code).filter((input) => input.value === value);

/** Give the row a subfield, unless it has it already. Returns the value if it was added. */
function supply(row, code, value) {
  if (!value || holding(row, code, value).length) return "";
  return (slotFor(row, code).value = value);
}

function remember(row, term, filled) {
  form.elements.picks.value = JSON.stringify({ ...picks(), [pickKey(row, term)]: filled });
}

/** The terms of a duplicate were picked just as its original's were. */
export function copyPicks(original, duplicate) {
  for (const { value } of valuesOf(original)) {
    const pick = picks()[pickKey(original, value)];
    if (pick) remember(duplicate, value, pick);
  }
}

/**
 * The term in `input` was `term` and is no longer: what its pick filled in has become untrue.
 * Identifiers that came with the record stay, and the server warns of them.
 */
export function forgetPick(input, term) {
  const row = rowOf(input);
  const pick = picks()[pickKey(row, term)];
  if (!pick) return;
  for (const filled of [...holding(row, "0", pick.identifier), ...holding(row, "4", pick.relator)]) filled.value = "";
  if (!otherTerms(input).length && sourceOf(row).value === pick.source) sourceOf(row).value = "";
}

function inNewField(input) {
  const row = rowOf(input);
  const code = codeOf(input);
  removeSubfield(input);
  const [fresh] = termsOf(addField({ tag: tagOf(row), after: row }));
  setTermCode(fresh, code);
  announce(phrase("ownField", { tag: tagOf(row) }));
  return fresh;
}

/** Bring an outside term's record into the file. The term stays picked whatever comes of it. */
async function copyRecord(url) {
  try {
    const { message, isHere } = await post(url, new URLSearchParams());
    if (!isHere) return showProblem(message);
    announce(message);
    check();
  } catch (error) {
    showTrouble(error, { inBackground: true });
  }
}

function pickTerm(typedIn, { term, source, identifier, copyUrl }) {
  if (copyUrl) copyRecord(copyUrl);
  forgetPick(typedIn, typedIn.value);
  const isShared = otherTerms(typedIn).length > 0;
  const input = isShared && sourceOf(rowOf(typedIn)).value.trim() !== source ? inNewField(typedIn) : typedIn;
  const row = rowOf(input);
  input.value = term;
  sourceOf(row).value = source;
  remember(row, term, { source, identifier: supply(row, "0", identifier) });
  focusEnd(input);
}

/** A pick in $i or in $4 fills both, but words of the cataloger's own are left as they are. */
function pickRelationship(input, { term, relator }) {
  const row = rowOf(input);
  if (codeOf(input) === "4") {
    input.value = relator;
    if (inputsFor(row, "i").some(({ value }) => value)) return;
    remember(row, supply(row, "i", term), { relator });
  } else {
    forgetPick(input, input.value);
    input.value = term;
    remember(row, term, { relator: supply(row, "4", relator) });
  }
}

const { suggestUrl: url, remoteUrl } = form.dataset;
// A vocabulary that the field names already is changed only by a choice made with the arrow keys or the pointer.
const fitsSource = (input, { source }) => ["", source].includes(sourceOf(rowOf(input)).value.trim());

// The question is part of an address, whose length proxies limit.
const MOST_PRESENT = 12;
const MOST_NOTES = 1000;
const MOST_ENCODED = 4000;

/** What else the record says, which helps to rank the suggestions. */
function context(input) {
  const tagged = (...tags) => rows().filter((row) => tags.includes(tagOf(row)));
  const sources = tagged("670", "678").flatMap(valuesOf);
  const notes = [...sources.map(({ value }) => value).join(" ")].slice(0, MOST_NOTES);
  while (new URLSearchParams({ notes: notes.join("") }).toString().length > MOST_ENCODED) notes.length -= 100;
  const others = tagged(tagOf(rowOf(input))).filter(isWidget).flatMap(termsOf);
  const present = others.filter((other) => other !== input && other.value).map(({ value }) => value);
  return { notes: notes.join(""), present: present.slice(0, MOST_PRESENT) };
}

lookUps.term = { url, remoteUrl, query: context, pick: pickTerm, suits: fitsSource, offersTyped: true };
lookUps.relationship = { url, pick: pickRelationship };
lookUps.source = { url, pick: (input, { term }) => (input.value = term) };

let before = { input: null, text: "" };
sheet.addEventListener("beforeinput", ({ target }) => {
  if (before.input !== target) before = { input: target, text: target.value };
});

export function termTyped(input) {
  const wasChanged = before.input === input && before.text !== input.value;
  if (wasChanged && isWidget(rowOf(input)) && input.dataset.lookup !== "source") forgetPick(input, before.text);
  before = { input: null, text: "" };
  // Until the next check, nothing is known of the new text.
  if (["term", "heading"].includes(input.dataset.lookup)) {
    input.closest(".slot").querySelector(".standing").replaceChildren();
  }
  lookUpTyped(input);
}
