// The fields that rules test, as a tree of member names, so that each is read once per document.
import { isObject, member } from "../runtime/items.js";
import { indexValueOf, type IndexValue } from "./conditions.js";
import type { FieldIndex, Reading } from "./field-index.js";
import type { Ordered } from "./thresholds.js";

/** Past this many children, going through the document's members is likely to be the shorter way. */
const MANY_CHILDREN = 32;

/** The items in arrays at any depth. An array is opened once, so a cycle ends. */
function flatten(items: readonly unknown[]): unknown[] {
  const flat: unknown[] = [];
  const arrays = new Set([items]);
  for (const array of arrays) {
    for (const item of array) {
      if (Array.isArray(item)) arrays.add(item);
      else flat.push(item ?? null);
    }
  }
  return flat;
}

export class Field<Rule extends Ordered> {
  index: FieldIndex<Rule> | undefined;
  private children: Map<string, Field<Rule>> | undefined;
  /** The conditions that test this field. */
  private uses = 0;

  constructor(
    private readonly parent?: Field<Rule>,
    private readonly name = "",
  ) {}

  /** The field below this one, kept until it is released. */
  acquire(keys: readonly string[]): Field<Rule> {
    const field = keys.reduce<Field<Rule>>((parent, key) => {
      parent.children ??= new Map();
      if (!parent.children.has(key)) parent.children.set(key, new Field(parent, key));
      return parent.children.get(key)!;
    }, this);
    field.uses++;
    return field;
  }

  find(keys: readonly string[]): Field<Rule> | undefined {
    return keys.reduce<Field<Rule> | undefined>((parent, key) => parent?.children?.get(key), this);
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

  /** Notes what `found` holds at this field and below it, and collects the rules that the indexes give for that. */
  read(found: readonly unknown[], wasPlain: boolean, readings: Map<Field<Rule>, Reading>, candidates: Rule[]): void {
    const opens = found.length > 1 || Array.isArray(found[0]);
    const items = opens ? flatten(found) : found;
    const isPlain = wasPlain && !opens;
    if (this.uses > 0) {
      const scalars: IndexValue[] = [];
      for (const item of items) {
        const scalar = indexValueOf(item);
        if (scalar !== undefined) scalars.push(scalar);
      }
      const reading = { scalars, isPlain: isPlain && scalars[0] === items[0] };
      readings.set(this, reading);
      this.index?.collect(reading, candidates);
    }
    const { children } = this;
    if (!children) return;
    const objects = items.filter(isObject);
    const names =
      children.size > MANY_CHILDREN ? new Set(objects.flatMap(Object.getOwnPropertyNames)) : children.keys();
    for (const name of names) {
      const child = children.get(name);
      if (!child) continue;
      const values: unknown[] = [];
      for (const object of objects) {
        const value = member(object, name);
        if (value !== undefined) values.push(value);
      }
      if (values.length > 0) child.read(values, isPlain, readings, candidates);
    }
  }
}
