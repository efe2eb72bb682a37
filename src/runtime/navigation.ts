import { describe, Fault, needs } from "./fault.js";
import { isJsonObject, type JsonObject } from "./items.js";

export const NO_MEMBER = /* @__PURE__ */ new Fault("2203A", (text, item) =>
  isJsonObject(item) ? `The object has no member ${text}` : `${text} needs an object, but got ${describe(item)}`,
);
export const NO_LISTED_MEMBER = /* @__PURE__ */ new Fault("2203A", (text, item) =>
  isJsonObject(item) ? `The object lacks one of the members ${text}` : NO_MEMBER.explain(text, item),
);
export const NOT_AN_OBJECT = /* @__PURE__ */ needs("2203C", "an object");
export const NOT_AN_ARRAY = /* @__PURE__ */ needs("22039", "an array");
export const OUT_OF_BOUNDS = /* @__PURE__ */ new Fault(
  "22033",
  (text, array) => `The subscript ${text} is out of bounds for an array of length ${(array as unknown[]).length}`,
);

/** `.size()` in strict mode. */
export const arraySize = (item: unknown): number | Fault => (Array.isArray(item) ? item.length : NOT_AN_ARRAY);

/** The order in which a dialect lists an object's members. */
export type KeyOrder = (object: JsonObject) => readonly string[];

export const ownKeys: KeyOrder = object => Object.keys(object);

/**
 * `.keyvalue()`. `ids` numbers the objects in the order met, so that the pairs of one object share an id.
 */
export function pairsOf(object: JsonObject, keysOf: KeyOrder, ids: Map<object, number>): JsonObject[] {
  const id = ids.get(object) ?? ids.size;
  ids.set(object, id);
  const pairs: JsonObject[] = [];
  for (const key of keysOf(object)) {
    const value = object[key];
    if (value !== undefined) pairs.push({ id, key, value });
  }
  return pairs;
}
