import { clip } from "./errors.js";
import { isContainer, isDate, typeOf } from "./items.js";

/**
 * A kind of error in the data. Faults are constants that rules return, never throw, so a filter or `silent` can
 * drop one for free; it becomes an `Error` only on its way to the caller.
 */
export class Fault {
  constructor(
    readonly code: string,
    /** Words the fault, given the text of the path at fault and the item that it met. */
    readonly explain: (text: string, item: unknown) => string,
  ) {}
}

/** Names an item in a message. */
export function describe(item: unknown): string {
  if (item === undefined) return "nothing";
  if (item === null) return "null";
  const type = typeOf(item, "date");
  if (isContainer(item) || type === "object") return `an ${type}`;
  if (typeof item === "string") return `the string ${JSON.stringify(clip(item))}`;
  return `the ${type} ${clip((isDate(item) && item.toJSON()) || String(item))}`;
}

/** The usual fault: an item that is not what the operation takes. */
export const needs = (code: string, what: string): Fault =>
  new Fault(code, (text, item) => `${text} needs ${what}, but got ${describe(item)}`);
