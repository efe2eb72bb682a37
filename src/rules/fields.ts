// The fields that rules test, as a tree of member names, so that each is read once per document.
import { isObject, member, type JsonObject } from "../runtime/items.js";
import { FieldValues, Spread } from "./values.js";

/** Past this many children, going through the document's members is likely to be the shorter way. */
const MANY_CHILDREN = 32;

/** The items in arrays at any depth, and how deep those go. An array is opened once, so a cycle ends. */
function flatten(items: readonly unknown[]): { items: unknown[]; depth: number } {
  const flat: unknown[] = [];
  const depths = new Map([[items, 1]]);
  let deepest = 1;
  for (const [array, depth] of depths) {
    for (const item of array) {
      if (!Array.isArray(item)) flat.push(item ?? null);
      else {
        deepest = depth + 1;
        if (item.length > 0 && !depths.has(item)) depths.set(item, deepest);
      }
    }
  }
  return { items: flat, depth: deepest };
}

const NO_ARRAY = { items: undefined, depth: 0 };

export type ValuesByField<Index> = Map<FieldNode<Index>, FieldValues>;

export class FieldNode<Index> {
  index: Index | undefined = undefined;
  private children: Map<string, FieldNode<Index>> | undefined = undefined;
  /** The conditions that test this field. */
  private uses = 0;

  constructor(
    private readonly parent?: FieldNode<Index>,
    private readonly name = "",
  ) {}

  /** The field below this one, kept until it is released. */
  acquire(keys: readonly string[]): FieldNode<Index> {
    const field = keys.reduce<FieldNode<Index>>((parent, key) => {
      parent.children ??= new Map();
      if (!parent.children.has(key)) parent.children.set(key, new FieldNode(parent, key));
      return parent.children.get(key)!;
    }, this);
    field.uses++;
    return field;
  }

  find(keys: readonly string[]): FieldNode<Index> | undefined {
    return keys.reduce<FieldNode<Index> | undefined>((parent, key) => parent?.children?.get(key), this);
  }

  release(): void {
    if (--this.uses === 0) this.index = undefined;
    this.prune();
  }

  private prune(): void {
    if (this.uses > 0 || this.children?.size) return;
    this.parent?.children!.delete(this.name);
    this.parent?.prune();
  }

  /** Notes what `found` holds at this field and below it. If there were arrays on the way, it is a list of what each had. */
  read(found: unknown, valuesByField: ValuesByField<Index>, isGathered = false, wasNested = false): void {
    const { children } = this;
    const { items, depth } = Array.isArray(found) ? flatten(found) : NO_ARRAY;
    const spread = wasNested ? Spread.Nested : Math.min(depth - Number(isGathered), Spread.Nested);
    if (this.uses > 0) valuesByField.set(this, new FieldValues(items ?? [found], !items, spread));
    if (!children || !(items || isObject(found))) return;
    const gathered = items && new Map<FieldNode<Index>, unknown[]>();
    for (const object of items?.filter(isObject) ?? [found as JsonObject]) {
      for (const name of children.size > MANY_CHILDREN ? Object.getOwnPropertyNames(object) : children.keys()) {
        const child = children.get(name);
        const value = child && member(object, name);
        if (value === undefined) continue;
        if (!gathered) child!.read(value, valuesByField);
        else if (!gathered.get(child!)?.push(value)) gathered.set(child!, [value]);
      }
    }
    gathered?.forEach((values, child) => child.read(values, valuesByField, true, spread === Spread.Nested));
  }
}
