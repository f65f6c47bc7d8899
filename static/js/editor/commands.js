// Everything that a key or a button can ask for. A button names its command in `data-command`.

import { showBooks } from "./books.js";
import { showCharacters } from "./characters.js";
import { whenChecked } from "./check.js";
import { fieldsFor, toClipboard } from "./clipboard.js";
import { moveToSubfield, openOffers, removeTerm } from "./cursor.js";
import { showDescribed } from "./described.js";
import { closeDialogs, showDialog } from "./dialogs.js";
import { forgetCopy, recoverCopy } from "./drafts.js";
import { addField, moveFields, removeFields } from "./fields.js";
import { redo, undo } from "./history.js";
import { showMenu } from "./menu.js";
import { jumpTo, jumpToNext } from "./notes.js";
import { acceptProposal, dismissProposal, nextProposal, pointAtProposal, restoreProposals } from "./proposals.js";
import { rework } from "./rework.js";
import { save, showChanges } from "./saving.js";
import { select, selectedRows } from "./selection.js";
import {
  edited,
  focusOn,
  insertText,
  isWidget,
  lineAtCaret,
  rowOf,
  subfieldOf,
  textView,
  valueIn,
  words,
} from "./sheet.js";
import { addTerm, startSubfield } from "./subfields.js";
import { applyTemplate, showTemplates } from "./templates.js";
import { copyPicks } from "./terms.js";
import { switchView } from "./views.js";
import { inTurn } from "./waiting.js";

function newLineInText() {
  const input = textView();
  const end = input.value.indexOf("\n", input.selectionEnd);
  focusOn(input, end < 0 ? input.value.length : end);
  insertText(input, "\n");
}

function toggleMore(row) {
  const isOpen = row.classList.toggle("expanded");
  row.querySelector("[data-command=more]").setAttribute("aria-expanded", isOpen);
  for (const slot of row.querySelectorAll(".wanted")) slot.classList.remove("wanted");
}

function applyFix({ row, source }) {
  const { fix, choice } = source.dataset;
  if (fix) rework({ action: "fix", fix, choice });
  else if (textView()) rework({ action: "fix", line: lineAtCaret() }, { stay: true });
  else if (row) rework({ action: "fix", row: row.id, input: source.id }, { stay: true });
}

function duplicate(key) {
  const then = () => copyPicks(document.getElementById(key), document.getElementById(key).nextElementSibling);
  rework({ action: "duplicate", row: key }, { then });
}

function move(row, step) {
  const selected = selectedRows();
  moveFields(fieldsFor(row), step);
  edited();
  select(selected);
}

const inField = (command) => (context) => context.row && !textView() && command(context);
const reworkField = (action) => inField(({ row }) => rework({ action, row: row.id }));

// Each is given the `row` that it is for, if any, the `source` of the request, and the `focused` element.
const edits = {
  addField: ({ source }) => (textView() ? newLineInText() : addField({ tag: source.dataset.tag })),
  addFieldBelow: ({ row }) => (textView() ? newLineInText() : addField({ after: row })),
  addSubfield: ({ row, focused }) =>
    textView() ? insertText(textView(), ` ${words.delimiter}`) : row && startSubfield(row, focused),
  addTerm: inField(
    ({ row, source }) => isWidget(row) && addTerm(row, source.matches(".term .value") ? source : undefined).focus(),
  ),
  removeTerm: ({ source }) => removeTerm(valueIn(subfieldOf(source))),
  removeField: inField(({ row }) => removeFields(fieldsFor(row))),
};

const others = {
  undo,
  redo,
  save: () => save(),
  discard: ({ source }) => confirm(source.dataset.question) && save([["discard", "1"]]),
  showBooks,
  showChanges,
  showCharacters,
  showDescribed,
  showTemplates,
  applyTemplate: ({ source }) => applyTemplate(source),
  showKeys: () => showDialog(document.getElementById("keys")),
  closeDialog: closeDialogs,
  switchView: ({ row }) => switchView(row),
  showForm: () => textView() && switchView(),
  showText: ({ row }) => textView() || switchView(row),
  sort: () => rework({ action: "sort" }),
  duplicate: inField(({ row }) => duplicate(row.id)),
  editRaw: reworkField("raw"),
  editInWidget: reworkField("widget"),
  moveUp: inField(({ row }) => move(row, -1)),
  moveDown: inField(({ row }) => move(row, 1)),
  selectField: inField(({ row }) => select([row])),
  copy: inField(({ row }) => toClipboard("copy", row)),
  cut: inField(({ row }) => toClipboard("cut", row)),
  fix: applyFix,
  acceptProposal,
  dismissProposal,
  nextProposal,
  pointAtProposal,
  restoreProposals,
  keepOpen: () => document.getElementById("keep-open").click(),
  more: ({ row }) => toggleMore(row),
  menu: inField(({ row }) => showMenu(row)),
  openOffers: inField(({ focused }) => openOffers(focused)),
  nextSubfield: inField(({ focused }) => moveToSubfield(focused, 1)),
  previousSubfield: inField(({ focused }) => moveToSubfield(focused, -1)),
  jump: ({ source }) => jumpTo(source),
  nextFinding: () => whenChecked(() => jumpToNext(1)),
  previousFinding: () => whenChecked(() => jumpToNext(-1)),
  recoverCopy: () => recoverCopy(),
  forgetCopy: () => forgetCopy(),
};

export function run(name, source) {
  const focused = document.activeElement;
  (edits[name] ?? others[name])({ row: rowOf(source) ?? rowOf(focused) ?? selectedRows()[0], source, focused });
  if (name in edits) edited();
}

document.addEventListener("click", (event) => {
  const source = event.target.closest("[data-command]");
  if (!source) return;
  event.preventDefault();
  // If it has to wait its turn, its row may be drawn again meanwhile.
  const key = rowOf(source)?.id;
  const twin = () => [...(document.getElementById(key)?.querySelectorAll("button") ?? [])].find((each) => each.isEqualNode(source));
  inTurn(() => run(source.dataset.command, source.isConnected ? source : (twin() ?? source)));
});
