// Objects that JSON does not have. A wildcard sees errors and bytes differently when it looks for something to change.
import { jsonbKeys } from "./jsonb-order.js";
import { ownKeys, type KeyOrder } from "./navigation.js";
import { isEnumerable } from "./own.js";
import { optionOf } from "./settings.js";

const BYTE_TAGS: readonly unknown[] = ["Uint8Array", "DataView", "ArrayBuffer", "SharedArrayBuffer"];

/** Both of these know a value from another realm. */
export const isBytes = (object: object): boolean => BYTE_TAGS.includes((object as Uint8Array)[Symbol.toStringTag]);
export const isError = (object: object): object is Error =>
  object instanceof Error || Object.prototype.toString.call(object) === "[object Error]";

/** One that was added to `Object.prototype` does not count. */
export const hasToJson = (object: object): object is { toJSON(): unknown } =>
  "toJSON" in object && typeof optionOf(object, "toJSON") === "function";

/** Where an error keeps other values. These are not enumerable, but loggers print them. */
const CAUSES = ["cause", "errors", "error", "suppressed"];

/** Of an error its causes too, and of bytes none, since a byte is not a number of the document. */
export function keysToChange(object: object, keysOf: (object: never) => readonly string[]): readonly string[] {
  if (isBytes(object)) return [];
  const keys = keysOf(object as never);
  return isError(object)
    ? [...keys, ...CAUSES.filter(key => Object.hasOwn(object, key) && !isEnumerable(object, key))]
    : keys;
}

export const ownKeysToChange: KeyOrder = object => keysToChange(object, ownKeys);
export const jsonbKeysToChange: KeyOrder = object => keysToChange(object, jsonbKeys);
