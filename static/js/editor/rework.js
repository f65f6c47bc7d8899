// Changes that need the server's knowledge of MARC: fixes, sorting, pasted fields and the other views.

import { cancelCheck } from "./check.js";
import { showNotes } from "./notes.js";
import { clearProblem, post, showProblem, showTrouble } from "./server.js";
import {
  editCount,
  edited,
  entryOf,
  focusEnd,
  focusLine,
  focusPlace,
  form,
  isComposing,
  posted,
  returnTo,
  sheet,
  textView,
} from "./sheet.js";

const compositionEnded = () =>
  new Promise((resolve) => form.addEventListener("compositionend", () => setTimeout(resolve), { once: true }));

export function parsed(html) {
  const holder = document.createElement("template");
  holder.innerHTML = html;
  return holder.content;
}

// The answer replaces the rows, so it is asked for again if anything was typed while it was on its way.
async function answerForNewest(request, values) {
  for (;;) {
    if (isComposing()) await compositionEnded();
    const edits = editCount();
    const answer = await post(form.dataset.reworkUrl, new URLSearchParams([...values(), ...Object.entries(request)]));
    if (edits === editCount() && !isComposing()) return answer;
  }
}

function show(answer) {
  const place = focusPlace();
  const wasText = Boolean(textView());
  const opened = [...sheet.querySelectorAll(".field:has(.positions[open])")].map((row) => row.id);
  cancelCheck();
  sheet.replaceChildren(parsed(answer.sheet));
  for (const id of opened) document.getElementById(id)?.querySelector(".positions")?.setAttribute("open", "");
  showNotes(parsed(answer.notes));
  const switched = wasText !== Boolean(textView());
  const target = answer.focus && document.getElementById(answer.focus);
  if (switched && textView()) focusLine(answer.line);
  else if (target && (switched || place?.row !== target.id || !place.id)) focusEnd(entryOf(target));
  else returnTo(place);
  edited();
}

let queue = Promise.resolve();

/** Have the server do `request` to the form, as one step that can be undone. Resolves to whether it did. */
export function rework(request, { values = posted, quiet = false, beforeShowing } = {}) {
  queue = queue.then(async () => {
    try {
      const answer = await answerForNewest(request, values);
      clearProblem();
      if (answer.problem && !quiet) showProblem(answer.problem, { until: "edit" });
      if (!answer.sheet) return false;
      beforeShowing?.();
      show(answer);
      return true;
    } catch (error) {
      showTrouble(error);
      return false;
    }
  });
  return queue;
}

export const reworksDone = () => queue;
