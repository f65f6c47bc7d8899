// Names and help from the format's definitions. The editor works before they arrive, without names.

import { form } from "./sheet.js";

export const definitions = { fields: {}, characters: [] };

export const loaded = fetch(form.dataset.definitionsUrl)
  .then((response) => response.json())
  .then((data) => Object.assign(definitions, data))
  .catch(() => definitions);

export const fieldDefinition = (tag) => (Object.hasOwn(definitions.fields, tag) ? definitions.fields[tag] : undefined);

export const subfieldDefinition = (tag, code) => fieldDefinition(tag)?.subfields.find((each) => each.code === code);

export const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** Whether every word of `query` occurs in `text`, whatever the case and accents. */
export function matches(text, query) {
  const haystack = folded(text);
  return folded(query)
    .split(/\s+/)
    .every((word) => haystack.includes(word));
}
