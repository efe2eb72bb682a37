// The fields that rules test, as a tree of member names, so that each is read once per document.
import { primitiveOf } from "../plan/conditions.js";
import { isObject, member, type JsonObject } from "../runtime/items.js";
import type { FieldIndex, FieldValues } from "./field-index.js";
import type { Sortable } from "./thresholds.js";

/** Past this many children, going through the document's members is likely to be the shorter way. */
const MANY_CHILDREN = 32;

/** The items in arrays at any depth. An array is opened once, so a cycle ends. */
function flatten(items: readonly unknown[]): unknown[] {
  const flat: unknown[] = [];
  const arrays = new Set([items]);
  for (const array of arrays) {
    for (const item of array) {
      if (!Array.isArray(item)) flat.push(item ?? null);
      else if (item.length > 0) arrays.add(item);
    }
  }
  return flat;
}

function valuesOfOne(item: unknown): FieldValues {
  const scalar = primitiveOf(item);
  const [min, max] = typeof scalar === "number" ? [scalar, scalar] : [Infinity, -Infinity];
  return { scalars: scalar === undefined ? [] : [scalar], min, max, isPlain: scalar === item };
}

function valuesOfMany(items: readonly unknown[]): FieldValues {
  const scalars = [...new Set(items.map(primitiveOf))].filter(scalar => scalar !== undefined);
  const numbers = scalars.filter(scalar => typeof scalar === "number");
  const [min, max] = [
    numbers.reduce((a, b) => Math.min(a, b), Infinity),
    numbers.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  return { scalars, min, max, isPlain: false };
}

export class FieldNode<Rule extends Sortable> {
  index: FieldIndex<Rule> | undefined = undefined;
  private children: Map<string, FieldNode<Rule>> | undefined = undefined;
  /** The conditions that test this field. */
  private uses = 0;

  constructor(
    private readonly parent?: FieldNode<Rule>,
    private readonly name = "",
  ) {}

  /** The field below this one, kept until it is released. */
  acquire(keys: readonly string[]): FieldNode<Rule> {
    const field = keys.reduce<FieldNode<Rule>>((parent, key) => {
      parent.children ??= new Map();
      if (!parent.children.has(key)) parent.children.set(key, new FieldNode(parent, key));
      return parent.children.get(key)!;
    }, this);
    field.uses++;
    return field;
  }

  find(keys: readonly string[]): FieldNode<Rule> | undefined {
    return keys.reduce<FieldNode<Rule> | undefined>((parent, key) => parent?.children?.get(key), this);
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

  /**
   * Notes what `found` holds at this field and below it, and collects the rules that the indexes give for that.
   * Several values come as an array, which is opened like any other.
   */
  read(found: unknown, valuesByField: Map<FieldNode<Rule>, FieldValues>, candidates: Rule[]): void {
    const { children } = this;
    const items = Array.isArray(found) ? flatten(found) : undefined;
    if (this.uses > 0) {
      const values = items ? valuesOfMany(items) : valuesOfOne(found);
      valuesByField.set(this, values);
      this.index?.collect(values, candidates);
    }
    if (!children || !(items || isObject(found))) return;
    const gathered = items && new Map<FieldNode<Rule>, unknown[]>();
    for (const object of items?.filter(isObject) ?? [found as JsonObject]) {
      for (const name of children.size > MANY_CHILDREN ? Object.getOwnPropertyNames(object) : children.keys()) {
        const child = children.get(name);
        const value = child && member(object, name);
        if (value === undefined) continue;
        if (!gathered) child!.read(value, valuesByField, candidates);
        else if (!gathered.get(child!)?.push(value)) gathered.set(child!, [value]);
      }
    }
    gathered?.forEach((values, child) => child.read(values, valuesByField, candidates));
  }
}
