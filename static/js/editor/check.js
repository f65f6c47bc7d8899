// The live check. htmx sends it, and gives up a request when a newer one starts, so the newest answer wins.

import { showNotes } from "./notes.js";
import { clearProblem, csrfToken } from "./server.js";
import { form, isComposing, onEdited } from "./sheet.js";

const PAUSE_MS = 250;
// It stands outside the form, and is given the form's values: htmx gathers them in quadratic time.
const sender = document.getElementById("live-check");
let timer;

export function checkSoon(delay = 0) {
  clearTimeout(timer);
  timer = setTimeout(() => isComposing() || htmx.trigger(sender, "check"), delay);
}

/** Forget any check under way, because a newer answer has come by another road. */
export function cancelCheck() {
  clearTimeout(timer);
  htmx.trigger(sender, "htmx:abort");
}

sender.addEventListener("htmx:configRequest", ({ detail }) => {
  detail.parameters = new FormData(form);
  detail.parameters.set("csrfmiddlewaretoken", csrfToken());
});

// Anything else, such as the log-in page, must neither be shown nor lead away from the typing.
sender.addEventListener("htmx:beforeOnLoad", (event) => {
  const { status, responseURL } = event.detail.xhr;
  const isAnswer = status === 200 && new URL(responseURL).pathname === sender.getAttribute("hx-post");
  if (!isAnswer || event.detail.xhr.getResponseHeader("HX-Redirect") || isComposing()) event.preventDefault();
});

sender.addEventListener("htmx:afterSwap", () => {
  showNotes(sender);
  sender.replaceChildren();
  clearProblem({ passing: true });
});

onEdited((typedIn) => typedIn?.name === "note" || checkSoon(typedIn ? PAUSE_MS : 0));
