// Hits from outside sources: C copies the one that has the focus, and an answer never takes the focus away.

import { isTyping } from "./site.js";

document.addEventListener("keydown", (event) => {
  if (event.key.toLowerCase() !== "c" || event.repeat || isTyping(event)) return;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const button = event.target.closest(".outside li")?.querySelector("[data-copy]");
  (button ?? document.querySelector(".page-head [data-copy]"))?.click();
});

// A browser has few connections to a site, and our own search must not wait for one.
document.addEventListener("htmx:beforeCleanupElement", ({ target }) => {
  if (target.matches?.(".outside")) htmx.trigger(target, "htmx:abort");
});

let refocus = null;
document.addEventListener("htmx:beforeSwap", ({ detail: { target } }) => {
  if (!target.closest(".outside") || !target.contains(document.activeElement)) return;
  const list = target.closest("#results");
  const hits = () => [...list.querySelectorAll("[data-hit]")];
  const index = hits().indexOf(target.closest("li")?.querySelector("[data-hit]") ?? document.activeElement);
  refocus = () => (hits()[index] ?? hits().at(-1))?.focus();
});
document.addEventListener("htmx:afterSwap", () => {
  refocus?.();
  refocus = null;
});

for (const type of ["htmx:sendError", "htmx:responseError"]) {
  document.addEventListener(type, ({ target }) => {
    const section = target.closest(".outside");
    if (!section) return;
    refocus = null;
    section.querySelector("[data-waiting]")?.remove();
    section.querySelector("[data-unanswered]").hidden = false;
  });
}
