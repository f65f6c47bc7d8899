// Search and Browse: the arrow keys lead from the input through the hits and back. htmx does the rest.

const form = document.getElementById("finder");
const input = form.elements.q;
const results = document.getElementById("results");
const unanswered = document.getElementById("unanswered");

const hits = () => [...results.querySelectorAll("[data-hit]")];

document.addEventListener("keydown", (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step || event.isComposing || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const stops = [input, ...hits()];
  const index = stops.indexOf(event.target);
  if (index < 0) return;
  // Browse shows a few headings above the one that was asked for.
  const asked = index === 0 && step > 0 && results.querySelector("[aria-current] [data-hit], .gap + li [data-hit]");
  const next = asked || stops[index + step];
  if (next) {
    event.preventDefault();
    next.focus();
  }
});

// An answer that arrives after ↓ replaces the hit that has the focus.
let focused = -1;
form.addEventListener("htmx:beforeOnLoad", (event) => {
  if (event.target === form) focused = hits().indexOf(document.activeElement);
});
results.addEventListener("htmx:afterSwap", (event) => {
  if (event.target !== results) return;
  unanswered.hidden = true;
  if (focused >= 0) (hits()[focused] ?? hits()[0] ?? input).focus();
  focused = -1;
});

for (const type of ["htmx:sendError", "htmx:responseError"]) {
  form.addEventListener(type, (event) => {
    if (event.target === form) unanswered.hidden = false;
  });
}

// After the log-in has expired the answer is the log-in page, which is no list of hits.
results.addEventListener("htmx:beforeSwap", (event) => {
  const { responsePath, finalRequestPath } = event.detail.pathInfo;
  if (responsePath.split("?")[0] !== finalRequestPath.split("?")[0]) {
    event.detail.shouldSwap = false;
    form.submit();
  }
});

// On a narrow screen the filters stand above the hits, so they start folded.
if (matchMedia("(width < 60rem)").matches) form.querySelector(".finder-filters")?.removeAttribute("open");

// Whoever came from the search box at the top goes on typing here.
if (!document.activeElement?.matches("input:not(#q)")) {
  input.focus({ preventScroll: true });
  input.setSelectionRange(input.value.length, input.value.length);
}
