// Where an item is. A plan's `locate` steps call these functions, each with where the item before was.

export type Key = string | number;

/** A value of the document, and the way to it. Places share the way as far as they can, so each costs the same at any depth. */
export class Place {
  // Declared only: V8 would set each field twice.
  declare readonly value: unknown;
  declare readonly parent: Place | undefined;
  declare readonly key: Key;
  declare readonly depth: number;
  /** The JSON Pointer, once it has been spelt. */
  declare pointer: string | undefined;

  constructor(value: unknown, parent?: Place, key: Key = "") {
    this.value = value;
    this.parent = parent;
    this.key = key;
    this.depth = parent ? parent.depth + 1 : 0;
    this.pointer = parent ? undefined : "";
  }
}

/** An item that is not in the document. `origin` is the value that the path had come to when it left the document. */
export class Outside {
  constructor(
    readonly value: unknown,
    readonly origin: Place,
    /** The variable that the item is from, if any. */
    readonly variable: string | undefined,
    /** For a pair from `.keyvalue()`: where its `value` is. */
    readonly pairValue?: Found,
  ) {}
}

/** An item, and where it is. */
export type Found = Place | Outside;

export const originOf = (found: Found): Place => (found instanceof Place ? found : found.origin);
export const variableOf = (found: Found): string | undefined => (found instanceof Place ? undefined : found.variable);

export const rootPlace = (_: unknown, item: unknown): Found => new Place(item);

/** Without a key the item is the one before, as when lax mode takes `[0]` of what is not an array. */
export function innerPlace(from: Found, item: unknown, key: Key | undefined): Found {
  if (key === undefined) return from;
  if (from instanceof Place) return new Place(item, from, key);
  return (key === "value" && from.pairValue) || new Outside(item, from.origin, from.variable);
}

export function pairPlace(from: Found, item: unknown): Found {
  const { key, value } = item as { key: string; value: unknown };
  return new Outside(item, originOf(from), variableOf(from), innerPlace(from, value, key));
}

/** For the result of a method or an operator, and for a variable's value. */
export const outsidePlace = (from: Found, item: unknown, name: Key | undefined): Found =>
  new Outside(item, originOf(from), typeof name === "string" ? name : undefined);
