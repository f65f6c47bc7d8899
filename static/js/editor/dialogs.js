// Dialogs give the cursor back exactly where it was. A browser restores the focus, but may lose the caret.

let origin = null;

export function showDialog(dialog) {
  const input = document.activeElement;
  origin = { input, start: input.selectionStart, end: input.selectionEnd };
  dialog.showModal();
}

export function closeDialogs() {
  for (const dialog of document.querySelectorAll("dialog[open]")) {
    dialog.close();
    origin.input.focus();
    if (Number.isInteger(origin.start)) origin.input.setSelectionRange(origin.start, origin.end);
  }
}

for (const dialog of document.querySelectorAll("dialog")) {
  dialog.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || event.isComposing) return;
    event.preventDefault();
    closeDialogs();
  });
}
