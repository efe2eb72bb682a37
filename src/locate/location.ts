// A place as the caller gets it.
import { spend, type Budget } from "../runtime/budget.js";
import { NOWHERE } from "../runtime/errors.js";
import { Place, type Key } from "../runtime/places.js";

export interface Location {
  /** A JSON Pointer (RFC 6901), such as `/lines/0/sku`. It is `""` for the document itself. */
  readonly pointer: string;
  /** The same as member names and array indexes, such as `["lines", 0, "sku"]`. */
  readonly keys: readonly Key[];
}

/** An item and its location. One that is computed, or comes from a variable, has none. */
export type Located<Value = unknown> = { readonly value: Value } & (
  Location | { readonly pointer: undefined; readonly keys: undefined }
);

/** Past this depth, keys are listed only if they are read. Otherwise `$.**` would take time in the square of the depth. */
const MAX_LISTED_DEPTH = 32;
/** A name up to this length is paid for by the step that found it. */
const SHORT_NAME = 64;

/** Documents repeat their names, and looking one up is faster than reading it. */
const segments = /* @__PURE__ */ new Map<string, string>();
const MAX_SEGMENTS = 1000;

/** `replaceAll` would keep a node for each escape. */
const escaped = (name: string): string =>
  /[~/]/.test(name) ? `/${name.split("~").join("~0").split("/").join("~1")}` : `/${name}`;

/** A key's part of a pointer. */
function segmentOf(key: Key, budget: Budget | undefined): string {
  if (typeof key === "number") return `/${key}`;
  if (key.length > SHORT_NAME) {
    if (budget) spend(budget, key, NOWHERE);
    return escaped(key);
  }
  let segment = segments.get(key);
  if (segment === undefined) {
    if (segments.size === MAX_SEGMENTS) segments.clear();
    segments.set(key, (segment = escaped(key)));
  }
  return segment;
}

export function pointerOf(place: Place, budget: Budget | undefined): string {
  if (place.pointer !== undefined) return place.pointer;
  if (place.depth > MAX_LISTED_DEPTH) {
    // From the top down, since recursion would not reach through 10,000 levels.
    const pending: Place[] = [];
    for (let above = place.parent!; above.pointer === undefined; above = above.parent!) pending.push(above);
    for (const above of pending.reverse()) pointerOf(above, budget);
  }
  return (place.pointer = pointerOf(place.parent!, budget) + segmentOf(place.key, budget));
}

export function keysTo(place: Place): Key[] {
  const keys = new Array<Key>(place.depth);
  for (let at = place; at.parent; at = at.parent) keys[at.depth - 1] = at.key;
  return keys;
}

export function locationOf(place: Place, budget: Budget | undefined): Location {
  const pointer = pointerOf(place, budget);
  if (place.depth <= MAX_LISTED_DEPTH) return { pointer, keys: keysTo(place) };
  let keys: Key[] | undefined;
  return {
    pointer,
    get keys() {
      return (keys ??= keysTo(place));
    },
  };
}

export function locatedAt(value: unknown, place: unknown, budget: Budget | undefined): Located {
  if (!(place instanceof Place)) return { value, pointer: undefined, keys: undefined };
  if (place.depth > MAX_LISTED_DEPTH) return Object.assign(locationOf(place, budget), { value });
  return { value, pointer: pointerOf(place, budget), keys: keysTo(place) };
}
