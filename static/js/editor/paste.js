// Pasting. Fields and records go to the server to be read; subfields are split here; anything else is plain text.

import { rework } from "./rework.js";
import { edited, insertText, isControl, rowOf, sheet, textView } from "./sheet.js";
import { acceptCode, startSubfield } from "./subfields.js";

// Prose may begin with three digits and hold a price, so a line is taken for a field only on better evidence.
const FIELD_STARTS = [
  /^\s*=(LDR|\d{3}) /,
  /^\s*\d{3}[\s\d#␣_\\]{0,6}\$[a-z]/,
  /^\s*\d{3}\s*[ \d#␣_\\]{2} ?\$\d/,
  /^\s*\d{3}[\s\d#␣_\\][^\n]*[‡ǂ][a-z0-9]/,
];
const TAGGED_LINE = /^\s*=?(LDR|LEADER|\d{3})[\s#␣_\\]/;

function isFields(text) {
  const lines = text.split(/[\r\n]+/).filter((line) => line.trim());
  const tagged = lines.filter((line) => TAGGED_LINE.test(line));
  return FIELD_STARTS.some((start) => start.test(text)) || (tagged.length > 2 && tagged[0] === lines[0]);
}

export const onOneLine = (text) => text.replace(/^[\r\n]+|[\r\n]+$/g, "").replace(/ *[\t\r\n\u2028\u2029]+ */g, " ");

// A dollar sign is a delimiter only in text that begins with one, and a letter: "US$5" and "$5" are text.
function insertSubfields(input, text) {
  const [lead, ...parts] = text.split(/^\s*\$[a-z]/.test(text) ? /\s*\$([a-z0-9]) ?/ : /\s*[‡ǂ]([a-z0-9]) ?/);
  if (!parts.length || isControl(rowOf(input))) return insertText(input, text);
  input.setRangeText(lead, input.selectionStart, input.selectionEnd, "end");
  for (let index = 0; index < parts.length; index += 2) {
    startSubfield(rowOf(document.activeElement), document.activeElement);
    document.activeElement.value = parts[index];
    acceptCode(document.activeElement);
    const value = document.activeElement;
    value.setRangeText(parts[index + 1], value.selectionStart, value.selectionEnd, "end");
  }
  edited();
}

sheet.addEventListener("paste", async (event) => {
  const input = event.target;
  const text = event.clipboardData.getData("text/plain");
  const inTag = input.matches(".tag-input") && text.trim().length > 3;
  if (textView() || !(inTag || input.matches(".value"))) return;
  event.preventDefault();
  if (!inTag && !isFields(text)) return insertSubfields(input, onOneLine(text));
  const wasRead = await rework({ action: "paste", row: rowOf(input).id, pasted: text }, { quiet: !inTag });
  if (!wasRead && !inTag && input.isConnected) insertText(input, onOneLine(text));
});
