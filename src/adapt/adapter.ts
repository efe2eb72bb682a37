// The `adapt` option. A path is given a view of the document: a Proxy that looks like plain JSON, and adapts each
// value when it is read. So the engines need no part in this, and nothing is touched that the path does not read.
import { SqlJsonPathLimitError } from "../runtime/errors.js";
import { isContainer, isSet } from "../runtime/items.js";
import { entriesOf, isPlain, membersOf, prototypesOf, type MemberSource } from "./containers.js";
import { libraryValue } from "./libraries.js";

export type Adapt = true | ((object: object) => unknown);

/** A getter can make a new object each time, without end. */
const MAX_DEPTH = 1000;
/** So can a `toJSON`. */
const MAX_CONVERSIONS = 8;

const isMap = (object: object): object is Map<unknown, unknown> =>
  (object as Map<unknown, unknown>)[Symbol.toStringTag] === "Map";
const isTypedArray = (object: object): object is Uint8Array => ArrayBuffer.isView(object) && "length" in object;
const hasToJson = (object: object): object is { toJSON(): unknown } =>
  [object, ...prototypesOf(object)].some(holder => Object.hasOwn(holder, "toJSON")) &&
  typeof (object as Date).toJSON === "function";

/** Whether an iterable is one value under `adapt`, and not a stream of documents. */
export const isOneValue = (object: object): boolean =>
  isMap(object) || isSet(object) || isTypedArray(object) || hasToJson(object);

interface Source {
  /** What the view shows, if that is an array or a plain object and so may itself be given as a result. */
  readonly plain: object | undefined;
  readonly members: MemberSource;
}

/** The views of one call. An object has one view however it is reached, so a cycle is still a cycle. */
export class Adapter {
  private readonly views = new Map<object, unknown>();
  private readonly sources = new Map<unknown, Source>();
  private readonly made = new Map<unknown, unknown>();

  constructor(private readonly adapt: Adapt) {}

  view(value: unknown): unknown {
    if (typeof value === "function") return undefined;
    if (!isContainer(value)) return value;
    if (!this.views.has(value)) this.views.set(value, this.viewOf(value, 0));
    return this.views.get(value);
  }

  /** `turn` counts the conversions that led to this value. */
  private viewOf(value: unknown, turn: number): unknown {
    if (!isContainer(value)) return value;
    if (Array.isArray(value)) return this.arrayView(value, value);
    if (isPlain(value)) {
      // What a `toJSON` gives may be a copy, with that same method.
      if (turn === 0 && hasToJson(value)) return this.viewOf(value.toJSON(), 1);
      return this.objectView({ plain: value, members: membersOf(value) });
    }
    return this.instanceView(value, turn);
  }

  private instanceView(object: object, turn: number): unknown {
    const custom = turn === 0 && this.adapt !== true ? this.adapt(object) : undefined;
    if (custom !== undefined && custom !== object) return this.viewOf(custom, 1);
    if (isMap(object)) return this.objectView({ plain: undefined, members: entriesOf(object) });
    if (isSet(object) || isTypedArray(object)) return this.arrayView(isSet(object) ? [...object] : object, undefined);
    const known = libraryValue(object);
    if (known !== undefined) return known;
    const json = turn < MAX_CONVERSIONS && hasToJson(object) ? object.toJSON() : object;
    return json === object
      ? this.objectView({ plain: undefined, members: membersOf(object) })
      : this.viewOf(json, turn + 1);
  }

  private arrayView(elements: ArrayLike<unknown>, plain: object | undefined): unknown {
    const get = (key: string): unknown =>
      Object.hasOwn(elements, key) && /^\d+$/.test(key) ? elements[Number(key)] : undefined;
    const members = { get, keys: () => Array.from({ length: elements.length }, (_, i) => String(i)) };
    const view = new Proxy([], {
      get: (array, key) =>
        key === "length"
          ? elements.length
          : key in Array.prototype
            ? Reflect.get(array, key)
            : this.view(get(String(key))),
      has: (array, key) => key in array || get(String(key)) !== undefined,
    });
    this.sources.set(view, { plain, members });
    return view;
  }

  private objectView({ plain, members }: Source): unknown {
    const read = new Map<string, unknown>();
    const raw = (key: string): unknown => (read.has(key) ? read : read.set(key, members.get(key))).get(key);
    const get = (key: string | symbol): unknown => (typeof key === "string" ? this.view(raw(key)) : undefined);
    const view = new Proxy(
      {},
      Object.assign(Object.create(null) as object, {
        get: (_, key) => get(key),
        has: (_, key) => get(key) !== undefined,
        ownKeys: () => members.keys(),
        // Listing the keys asks this of each one, and must not read them all.
        getOwnPropertyDescriptor: () => LISTED,
      } satisfies ProxyHandler<object>),
    );
    this.sources.set(view, { plain, members: { get: raw, keys: members.keys } });
    return view;
  }

  /** A result as plain data. What needed no adapting is given as it is, and not copied. */
  result(item: unknown, depth = 0): unknown {
    const { made } = this;
    if (!isContainer(item)) return item;
    if (made.has(item)) return made.get(item);
    if (depth > MAX_DEPTH)
      throw new SqlJsonPathLimitError("54001", `An adapted result is more than ${MAX_DEPTH} levels deep`);
    // A pair from `.keyvalue()` is no view, but holds one.
    const { plain, members } = this.sources.get(item) ?? { plain: item, members: membersOf(item) };
    const copy = Array.isArray(item) ? [] : {};
    let isSame = plain !== undefined;
    made.set(item, copy);
    for (const key of members.keys()) {
      const raw = members.get(key);
      const value = this.result(this.sources.has(item) ? this.view(raw) : raw, depth + 1);
      isSame &&= Object.is(value, raw);
      if (value !== undefined || Array.isArray(copy))
        Object.defineProperty(copy, key, Object.assign(Object.create(null), LISTED, { value }));
    }
    return made.set(item, isSame ? plain : copy).get(item);
  }
}

const LISTED: PropertyDescriptor = {
  __proto__: null,
  enumerable: true,
  configurable: true,
  writable: true,
} as PropertyDescriptor;
