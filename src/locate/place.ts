// Where an item is in the document.

export type Key = string | number;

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

const [SLASH, TILDE] = [47, 126];

/** A key's part of a pointer. Names are short, so a loop is faster than a search. */
function segmentOf(key: Key): string {
  for (let i = 0; typeof key === "string" && i < key.length; i++) {
    const unit = key.charCodeAt(i);
    if (unit === SLASH || unit === TILDE) return `/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`;
  }
  return `/${key}`;
}

/** A value of the document, and the way to it. Places share the way as far as they can, so each costs the same at any depth. */
export class Place {
  // Declared only: V8 would set each field twice.
  declare readonly value: unknown;
  declare readonly parent: Place | undefined;
  declare readonly key: Key;
  declare readonly depth: number;
  declare private spelt: string | undefined;

  constructor(value: unknown, parent?: Place, key: Key = "") {
    this.value = value;
    this.parent = parent;
    this.key = key;
    this.depth = parent ? parent.depth + 1 : 0;
    this.spelt = parent ? undefined : "";
  }

  get pointer(): string {
    if (this.spelt !== undefined) return this.spelt;
    if (this.depth > MAX_LISTED_DEPTH) this.spellAncestors();
    return (this.spelt = this.parent!.pointer + segmentOf(this.key));
  }

  /** From the top down, since recursion would not reach through 10,000 levels. */
  private spellAncestors(): void {
    const pending: Place[] = [];
    for (let place = this.parent!; place.spelt === undefined; place = place.parent!) pending.push(place);
    for (const place of pending.reverse()) place.spelt = place.parent!.spelt + segmentOf(place.key);
  }
}

/** Stands for the place of an item that is not in the document. `origin` is the value that it was made from. */
export class Computed {
  constructor(
    readonly origin: Place,
    /** For a pair from `.keyvalue()`: where its `value` is. */
    readonly valueAt?: Source,
  ) {}
}

export type Source = Place | Computed;

/** An item, and where it is. */
export interface Match {
  readonly item: unknown;
  readonly source: Source;
}

export const originOf = (source: Source): Place => (source instanceof Place ? source : source.origin);

/** Where `value` is, which was found under `key` in an item from `source`. */
export function inside(source: Source, key: Key, value: unknown): Source {
  if (source instanceof Place) return new Place(value, source, key);
  return source.valueAt ? (key === "value" ? source.valueAt : new Computed(source.origin)) : source;
}

function keysTo(place: Place): Key[] {
  const keys = new Array<Key>(place.depth);
  for (let at = place; at.parent; at = at.parent) keys[at.depth - 1] = at.key;
  return keys;
}

/** Past this depth, keys are listed only if they are read. Otherwise `$.**` would take time in the square of the depth. */
const MAX_LISTED_DEPTH = 32;

export function locationOf(place: Place): Location {
  if (place.depth <= MAX_LISTED_DEPTH) return { pointer: place.pointer, keys: keysTo(place) };
  let keys: Key[] | undefined;
  return {
    pointer: place.pointer,
    get keys() {
      return (keys ??= keysTo(place));
    },
  };
}

export function locatedAt(value: unknown, source: Source | undefined): Located {
  if (!(source instanceof Place)) return { value, pointer: undefined, keys: undefined };
  if (source.depth > MAX_LISTED_DEPTH) return Object.assign(locationOf(source), { value });
  return { value, pointer: source.pointer, keys: keysTo(source) };
}
