// The `adapt` option. A path is given a view of the document: a Proxy that looks like plain JSON, and adapts each
// value when it is read. So the engines need no part in this, and nothing is touched that the path does not read.
import { SqlJsonPathLimitError } from "../runtime/errors.js";
import { hasToJson } from "../runtime/host-objects.js";
import { isContainer, isSet } from "../runtime/items.js";
import { define } from "../runtime/own.js";
import { isMap, isParameterList, isPlain, isTypedArray } from "./containers.js";
import { keysOf, memberOf, parametersOf } from "./containers.js";
import { libraryValue } from "./libraries.js";

export type Adapt = true | ((object: object) => unknown);

/** A getter can make a new object each time, without end. */
const MAX_DEPTH = 1000;
/** So can a `toJSON`. */
const MAX_CONVERSIONS = 8;

const LISTED = { __proto__: null, enumerable: true, configurable: true, writable: true } as PropertyDescriptor;

/** What a view shows, and the handler of its Proxy. */
class ViewHandler implements ProxyHandler<object> {
  /** A getter may be slow, or give a new object each time. */
  private read: Map<string, unknown> | undefined = undefined;

  constructor(
    private readonly adapter: Adapter,
    readonly object: object,
    /** Whether it is an array or a plain object, and so may itself be given as a result. */
    readonly isPlain: boolean,
  ) {}

  raw(key: string): unknown {
    this.read ??= new Map();
    return (this.read.has(key) ? this.read : this.read.set(key, this.adapter.memberOf(this.object, key))).get(key);
  }

  get(target: object, key: string | symbol): unknown {
    if (!Array.isArray(target)) return typeof key === "string" ? this.adapter.view(this.raw(key)) : undefined;
    const elements = this.object as unknown[];
    if (key === "length") return elements.length;
    if (typeof key === "symbol" || !/^\d+$/.test(key)) return Reflect.get(target, key);
    return Object.hasOwn(elements, key) ? this.adapter.view(elements[Number(key)]) : undefined;
  }

  has(target: object, key: string | symbol): boolean {
    return this.get(target, key) !== undefined;
  }

  ownKeys(target: object): string[] {
    return Array.isArray(target) ? ["length"] : [...this.adapter.keysOf(this.object)];
  }

  /** Listing the keys asks this of each one, and must not read them all. */
  getOwnPropertyDescriptor(target: object, key: string | symbol): PropertyDescriptor | undefined {
    return Array.isArray(target) ? Reflect.getOwnPropertyDescriptor(target, key) : LISTED;
  }
}

/** The views of one call. An object has one view however it is reached, so a cycle is still a cycle. */
export class Adapter {
  protected readonly views = new Map<object, unknown>();
  protected readonly sources = new Map<unknown, ViewHandler>();
  private readonly made = new Map<unknown, unknown>();

  constructor(private readonly adapt: Adapt) {
    // An addition to `Object.prototype` must not become a trap. At the top level, this would keep the class in every bundle.
    Object.setPrototypeOf(ViewHandler.prototype, null);
  }

  keysOf(object: object): readonly string[] {
    return keysOf(object);
  }

  memberOf(object: object, key: string): unknown {
    return memberOf(object, key);
  }

  view(value: unknown): unknown {
    if (typeof value === "function") return undefined;
    if (!isContainer(value)) return value;
    if (!this.views.has(value)) this.views.set(value, this.viewOf(value, 0));
    return this.views.get(value);
  }

  /** `turn` counts the conversions that led to this value. */
  protected viewOf(value: unknown, turn: number): unknown {
    if (!isContainer(value)) return value;
    if (Array.isArray(value)) return this.proxy([], value, true);
    // What a `toJSON` gives may be a copy, with that same method.
    if (isPlain(value))
      return turn === 0 && hasToJson(value) ? this.viewOf(value.toJSON(), 1) : this.proxy({}, value, true);
    const custom = turn === 0 && this.adapt !== true ? this.adapt(value) : undefined;
    if (custom !== undefined && custom !== value) return this.viewOf(custom, 1);
    if (isMap(value)) return this.proxy({}, value, false);
    if (isParameterList(value)) return this.proxy({}, parametersOf(value), false);
    if (isSet(value)) return this.proxy([], [...value], false);
    if (isTypedArray(value)) return this.viewOfElements(value);
    const known = libraryValue(value);
    if (known !== undefined) return known;
    const json = turn < MAX_CONVERSIONS && hasToJson(value) ? value.toJSON() : value;
    return json === value ? this.proxy({}, value, false) : this.viewOf(json, turn + 1);
  }

  protected viewOfElements(array: Uint8Array): unknown {
    return this.proxy([], array, false);
  }

  protected proxy(target: object, object: object, plain: boolean): unknown {
    const source = new ViewHandler(this, object, plain);
    const view = new Proxy(target, source);
    this.sources.set(view, source);
    return view;
  }

  /** A result as plain data. What needed no adapting is given as it is, and not copied. */
  result(item: unknown): unknown {
    // A pair from `.keyvalue()` is no view, but holds one.
    return this.plain(item, this.sources.has(item), 0);
  }

  /** What a result holds in the place of `raw`, whose view is `view`. */
  protected part(_raw: unknown, view: unknown, adapts: boolean, depth: number): unknown {
    return this.plain(view, adapts, depth);
  }

  private plain(item: unknown, adapts: boolean, depth: number): unknown {
    const { made, views } = this;
    if (!isContainer(item)) return item;
    if (made.has(item)) return made.get(item);
    if (depth > MAX_DEPTH)
      throw new SqlJsonPathLimitError("54001", `An adapted result is more than ${MAX_DEPTH} levels deep`);
    const [source, isArray] = [this.sources.get(item), Array.isArray(item)];
    const object = (source?.object ?? item) as Record<string, unknown>;
    const keys = isArray ? Array.prototype.keys.call(object) : keysOf(object);
    const copy = isArray ? [] : {};
    let isSame = source?.isPlain ?? true;
    made.set(item, copy);
    for (const key of keys as Iterable<string>) {
      const raw = isArray
        ? Object.hasOwn(object, key)
          ? object[key]
          : undefined
        : source
          ? source.raw(key)
          : memberOf(object, key);
      // Most of a result is plain already, and a view of each part would take twenty times its memory.
      const needsView =
        !isContainer(raw) || views.has(raw) || !(Array.isArray(raw) || (isPlain(raw) && !hasToJson(raw)));
      const inner = adapts && needsView ? this.view(raw) : raw;
      const value = this.part(raw, inner, adapts || this.sources.has(inner), depth + 1);
      isSame &&= Object.is(value, raw);
      if (value !== undefined || isArray) define(copy, key, value);
    }
    return made.set(item, isSame ? object : copy).get(item);
  }
}
