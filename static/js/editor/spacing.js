// Catalogers type "670 ## Text" and "‡d 1950" as they are printed. The cursor has moved on by itself by then, and the
// blanks that only stand between the parts must not get into the next one.

import { sheet } from "./sheet.js";

export const isBlankSign = (text) => /^[ #␣_\\]$/.test(text);

// What may come before a subfield's text, by how many undefined indicators the cursor has passed over.
const BEFORE_TEXT = [/^ $/, /^[ #␣_\\] ?$/, /^( {1,4}| ?[#␣_\\]{1,2} ?)$/];
const LONE_SIGN = /^ ?[#␣_\\]$/;

let awaited = null;

export function awaitText(input, skipped = 0) {
  awaited = { input, pattern: BEFORE_TEXT[skipped], skipped, held: "" };
}

/** For an indicator that cannot be blank, so that the first blank typed there cannot be meant for it. */
export function awaitDigit(input) {
  awaited = { input, pattern: /^[ #␣_\\]$/, skipped: 0, held: "" };
}

sheet.addEventListener("beforeinput", (event) => {
  const { input, pattern, skipped, held } = awaited ?? {};
  awaited = null;
  const isUntouched = event.target === input && input.selectionStart === 0;
  if (!isUntouched || event.inputType !== "insertText" || !event.cancelable) return;
  if (pattern.test(held + event.data)) {
    event.preventDefault();
    awaited = { input, pattern, skipped, held: held + event.data };
  } else if (skipped === 2 && LONE_SIGN.test(held)) {
    // One sign is not two indicators: it began the text, as in "#MeToo".
    input.setRangeText(held.trim(), 0, 0, "end");
  }
});
