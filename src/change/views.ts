// How `adapt` shows a document that is to be changed.
import { Adapter, type Adapt } from "../adapt/adapter.js";
import { keysOf, memberOf } from "../adapt/containers.js";
import { libraryValue } from "../adapt/libraries.js";
import { isExactNumber } from "../runtime/json/parse.js";
import { isBytes, isError, keysToChange } from "../runtime/host-objects.js";
import { isContainer } from "../runtime/items.js";
import { optionOf } from "../runtime/settings.js";

/** The new document is plain data, except for the values that would be spoilt by that. */
export class ChangeAdapter extends Adapter {
  /** `descends` says that a path has `.**`, which must not go into bytes. */
  constructor(
    adapt: Adapt,
    protected readonly descends: boolean,
  ) {
    super(adapt);
  }

  override keysOf(object: object): readonly string[] {
    return keysToChange(object, keysOf);
  }

  override memberOf(object: object, key: string): unknown {
    return isBytes(object) ? undefined : memberOf(object, key);
  }

  protected override viewOfElements(array: Uint8Array): unknown {
    return this.descends && isBytes(array) ? this.proxy({}, array, true) : super.viewOfElements(array);
  }

  /** The object behind a view, if that is an error or bytes. */
  private hostObjectOf(view: unknown): object | undefined {
    const object = this.sources.get(view)?.object;
    return object && (isError(object) || isBytes(object)) ? object : undefined;
  }

  override result(view: unknown): unknown {
    return (!Array.isArray(view) && this.hostObjectOf(view)) || super.result(view);
  }

  protected override part(raw: unknown, view: unknown, adapts: boolean, depth: number): unknown {
    // `JSON.stringify` refuses our exact numbers, but not the library's own.
    const isExact = (typeof view === "bigint" || isExactNumber(view)) && isContainer(raw) && libraryValue(raw);
    return isExact ? raw : (this.hostObjectOf(view) ?? super.part(raw, view, adapts, depth));
  }
}

/** Getters such as `get negated()` make new objects without end. This many are followed in a row. */
const MAX_GETTERS = 3;

/** The getters of these describe the object, and are not data. */
const hasOnlyTraits = (object: object): boolean =>
  object instanceof RegExp || Object.prototype.toString.call(object) === "[object Blob]";

/** For a caller who did not ask for `adapt`. So no getter or `toJSON` may fail the call, or lead in a circle. */
export class CautiousAdapter extends ChangeAdapter {
  private readonly getterCounts = new Map<unknown, number>();

  /** With `showsOnce`, no object is shown twice, even as a plain member. */
  constructor(
    descends: boolean,
    private readonly showsOnce = false,
  ) {
    super(true, descends);
  }

  override memberOf(object: object, key: string): unknown {
    const isOwn = Object.hasOwn(object, key);
    const value = isOwn || !hasOnlyTraits(object) ? attempt(() => super.memberOf(object, key)) : undefined;
    if (!this.descends || !isContainer(value)) return value;
    if (isOwn) return this.showsOnce && this.views.has(value) ? undefined : value;
    const count = Symbol.iterator in object ? 0 : (this.getterCounts.get(object) ?? 0) + 1;
    this.getterCounts.set(value, count);
    return this.views.has(value) || count > MAX_GETTERS ? undefined : value;
  }

  override keysOf(object: object): readonly string[] {
    return attempt(() => super.keysOf(object)) ?? [];
  }

  protected override viewOf(value: unknown, turn: number): unknown {
    // An id is not one of the strings that `.**` is after.
    const isId = this.descends && optionOf(value as { _bsontype?: unknown }, "_bsontype") === "ObjectId";
    return attempt(() => (isId ? this.proxy({}, {}, true) : super.viewOf(value, turn)));
  }
}

/** `undefined` after any exception. */
export function attempt<Result>(run: () => Result): Result | undefined {
  try {
    return run();
  } catch {
    return undefined;
  }
}
