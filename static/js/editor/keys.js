// The keyboard. The list that users see is templates/editing/keys.html.

import { run } from "./commands.js";
import { cursorTakesKey } from "./cursor.js";
import { offersTakeKey } from "./listbox.js";
import { dismissLookUp } from "./offers.js";
import { selectedRows, selectionTakesKey } from "./selection.js";
import { rowOf, textView } from "./sheet.js";
import { isJustStarted } from "./subfields.js";

const SHORTCUTS = {
  "Ctrl+s": "save",
  "Ctrl+Enter": "addFieldBelow",
  "Ctrl+d": "addSubfield",
  "Shift+Enter": "addTerm",
  "Ctrl+]": "nextSubfield",
  "Ctrl+[": "previousSubfield",
  "Alt+ArrowUp": "moveUp",
  "Alt+ArrowDown": "moveDown",
  "Alt+Delete": "removeField",
  "Alt+Enter": "menu",
  "Ctrl+ ": "openOffers",
  "Ctrl+b": "showTemplates",
  "Ctrl+u": "showBooks",
  "Ctrl+h": "showDescribed",
  "Ctrl+e": "showCharacters",
  "Ctrl+o": "keepOpen",
  "Ctrl+m": "switchView",
  "Ctrl+g": "showChanges",
  "Ctrl+.": "fix",
  "Ctrl+i": "acceptProposal",
  "Ctrl+j": "nextProposal",
  "Ctrl+k": "dismissProposal",
  "Ctrl+z": "undo",
  "Ctrl+y": "redo",
  "Ctrl+Shift+z": "redo",
  "Ctrl+/": "showKeys",
  F1: "showKeys",
  F8: "nextFinding",
  "Shift+F8": "previousFinding",
};
const KEY_BY_POSITION = { BracketLeft: "[", BracketRight: "]", Period: ".", Slash: "/" };

function commandFor(event) {
  const held = `${event.ctrlKey || event.metaKey ? "Ctrl+" : ""}${event.altKey ? "Alt+" : ""}`;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  // Some layouts need Shift for punctuation, and some have no brackets or Latin letters: there the key's place counts.
  const shift = event.shiftKey && !"./".includes(key) ? "Shift+" : "";
  const byPlace = /^[a-z=+\-\d]$/.test(key)
    ? null
    : (KEY_BY_POSITION[event.code] ?? event.code.match(/^Key(.)$/)?.[1].toLowerCase());
  return SHORTCUTS[held + shift + key] ?? SHORTCUTS[held + shift + byPlace];
}

function isOurs(command, target) {
  if (target.closest("dialog")) return command === "save" && Boolean(target.closest("#changes"));
  if (command === "addTerm") return Boolean(target.closest(".terms"));
  const isOtherText = target.matches("input, textarea") && !rowOf(target);
  return !(isOtherText && ["undo", "redo"].includes(command));
}

function takesKey(event) {
  if (event.key === "Escape") dismissLookUp(event.target);
  // One Escape both closes the list of codes and takes the new subfield back.
  const cancels = event.key === "Escape" && isJustStarted(event.target);
  const inForm = rowOf(event.target) && !textView();
  if (inForm && !event.target.matches("select") && selectionTakesKey(event)) return true;
  if (!cancels && offersTakeKey(event)) return true;
  const erases = inForm && ["Backspace", "Delete"].includes(event.key) && selectedRows().length > 0;
  const command = erases ? "removeField" : commandFor(event);
  if (command && isOurs(command, event.target)) {
    run(command, event.target);
    return true;
  }
  // Enter in an input would hand the record in.
  if (event.key === "Enter" && event.target.matches("#id_note")) return true;
  if (!inForm) return false;
  const isPlain = !(event.ctrlKey || event.metaKey || event.altKey || (event.shiftKey && event.key !== "Enter"));
  return (isPlain && cursorTakesKey(event)) || (event.key === "Enter" && event.target.matches("input, select"));
}

document.addEventListener("keydown", (event) => {
  // Windows reports AltGr as Ctrl+Alt, and 229 is a key that an input method has taken.
  const isTypingACharacter = event.getModifierState("AltGraph") || (event.ctrlKey && event.altKey);
  if (event.defaultPrevented || event.isComposing || event.keyCode === 229 || isTypingACharacter) return;
  if (takesKey(event)) event.preventDefault();
});
