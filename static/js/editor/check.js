// The live check. Answers may come slowly and out of order: one is shown only if no newer one has been.

import { afterPress } from "./folding.js";
import { showNotes } from "./notes.js";
import { csrfToken } from "./server.js";
import { element, form, isBlank, isComposing, onEdited, rowOf, sheet } from "./sheet.js";
import { waitFor } from "./waiting.js";

const PAUSE_MS = 250;
const checks = document.getElementById("live-checks");
let timer;
let sent = 0;
let shown = 0;
let isDue = false;
let latest = null;

// Anything else, such as the log-in page, must neither be shown nor lead away from the typing.
const isAnswer = (xhr) =>
  xhr.status === 200 && xhr.responseURL.endsWith(form.dataset.checkUrl) && !xhr.getResponseHeader("HX-Redirect");

// Each check has an element of its own, as htmx would queue those of one element behind a slow answer.
// It stands outside the form and is handed the form's values, which htmx would gather in quadratic time.
export function check() {
  clearTimeout(timer);
  isDue = false;
  const number = (sent += 1);
  const source = checks.appendChild(element("div"));
  source.addEventListener("htmx:configRequest", ({ detail }) => {
    detail.parameters = new FormData(form);
    detail.parameters.set("csrfmiddlewaretoken", csrfToken());
  });
  source.addEventListener("htmx:beforeOnLoad", (event) => {
    event.detail.xhr.addEventListener("loadend", () => source.remove());
    if (number <= shown || isComposing() || !isAnswer(event.detail.xhr)) event.preventDefault();
  });
  source.addEventListener("htmx:afterSwap", () => {
    shown = number;
    afterPress(() => showNotes(source));
  });
  // Saving the draft is what tells the user of a server that cannot be reached.
  latest = htmx.ajax("POST", form.dataset.checkUrl, { source, target: source }).catch(() => source.remove());
}

/** Forget any check under way, because a newer answer has come by another road. */
export function cancelCheck() {
  clearTimeout(timer);
  isDue = false;
  shown = sent;
}

/** Do `act` once the findings are those of the latest typing. */
export function whenChecked(act) {
  if (isDue) check();
  if (shown < sent) waitFor(latest, act);
  else act();
}

onEdited((typedIn) => {
  if (typedIn?.name === "note") return;
  clearTimeout(timer);
  isDue = true;
  timer = setTimeout(() => isComposing() || check(), typedIn ? PAUSE_MS : 0);
});

// The pause keeps findings from a word half typed. Whoever leaves the input has finished.
sheet.addEventListener("focusout", () => {
  if (!isDue) return;
  clearTimeout(timer);
  timer = setTimeout(() => isComposing() || check());
});

/** From now on, a heading that is blank is a fault. */
export function requireHeading() {
  form.elements.heading_due.value = "1";
}

sheet.addEventListener("focusin", ({ target, relatedTarget }) => {
  const left = rowOf(relatedTarget);
  if (!left?.matches(".heading") || left === rowOf(target) || !isBlank(left) || form.elements.heading_due.value) return;
  requireHeading();
  check();
});

// The file may have changed in another tab, as when a body was established there.
document.addEventListener("visibilitychange", () => document.hidden || check());
