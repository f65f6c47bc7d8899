// Keys and small guards for the review pages. Every step also works without them.

import { isTyping } from "./site.js";

const conversation = document.querySelector("[data-conversation]");
const reply = document.getElementById("reply");
const hasUnsentText = () => [...(conversation?.querySelectorAll("textarea") ?? [])].some((box) => box.value.trim());
let sending = false;

// The next change opens with its button in the same place. The second half of a double click must not approve it.
const ARMING_TIME = 500;
const approveButton = document.querySelector("[data-approve]:enabled");
if (approveButton) {
  approveButton.disabled = true;
  approveButton.classList.add("arming");
  setTimeout(() => (approveButton.disabled = false), ARMING_TIME);
}

document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey) || event.altKey || event.isComposing) return;
  const button = isTyping(event) ? event.target.closest(".reply")?.querySelector("[data-comment]") : approveButton;
  if (!button) return;
  event.preventDefault();
  // A key that is held down must not approve one change after another.
  if (!event.repeat) button.click();
});

document.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  if (button?.matches("[data-needs-comment]") && !hasUnsentText()) {
    event.preventDefault();
    reply.placeholder = reply.dataset.needed;
    reply.focus();
  } else if (button?.dataset.confirm && !confirm(button.dataset.confirm)) {
    event.preventDefault();
  }
});

for (const box of document.querySelectorAll(".field-reply")) {
  box.addEventListener("toggle", () => box.open && box.querySelector("textarea").focus());
}

conversation?.addEventListener("submit", (event) => {
  if (sending) event.preventDefault();
  sending = true;
  // If the request is stopped or fails, the page must take another press.
  setTimeout(() => (sending = false), 2000);
});
addEventListener("beforeunload", (event) => {
  if (!sending && hasUnsentText()) event.preventDefault();
});

const selectAll = document.querySelector("[data-select-all]");
if (selectAll) {
  const boxes = [...selectAll.form.querySelectorAll("[name=change]")];
  const approve = document.querySelector("[data-needs-selection]");
  const showSelection = () => {
    const count = boxes.filter((box) => box.checked).length;
    selectAll.checked = count > 0 && count === boxes.length;
    selectAll.indeterminate = count > 0 && count < boxes.length;
    if (approve) approve.disabled = count === 0;
  };
  selectAll.form.addEventListener("change", (event) => {
    if (event.target === selectAll) for (const box of boxes) box.checked = selectAll.checked;
    showSelection();
  });
  addEventListener("pageshow", showSelection);
}
