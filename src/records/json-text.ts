// The one document that a function of `overJson` is given.
import { badOption } from "../query/options.js";
import type { Selection } from "../scanner/selection.js";
import type { JsonText } from "./changes/text.js";
import { isChunk } from "./chunks.js";
import { RecordError } from "./errors.js";
import { valueOf, type ReadContext } from "./json-record.js";

/** Unlike `instanceof`, this knows a `Uint8Array` of another realm. */
const isUint8Array = (text: unknown): boolean =>
  ArrayBuffer.isView(text) && (text as Uint8Array)[Symbol.toStringTag] === "Uint8Array";

export function checkText(text: JsonText): void {
  if (typeof text === "string" || text instanceof Uint8Array || isUint8Array(text)) return;
  let advice = "For a parsed value, use the statement itself";
  if ((text ?? null) === null) advice = `It was given ${text}, as for a message with no body, so check for that first`;
  else if (isChunk(text)) advice = "Wrap the buffer in one, with new Uint8Array(buffer)";
  badOption(`overJson takes JSON text, as a string or a Uint8Array. ${advice}`);
}

/** The document, or as much of it as the selection keeps. */
export function documentIn(text: JsonText, selection: Selection | undefined, context: ReadContext): unknown {
  checkText(text);
  const value = valueOf(text, 1, context, selection);
  if (value instanceof RecordError) throw value;
  return value;
}
