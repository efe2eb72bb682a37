// The indexes of one field: from what a document holds there to the rules that may match.
import type { Primitive, ValueTest } from "../plan/conditions.js";
import { Buckets, GroupedBuckets } from "./buckets.js";
import { Ranges } from "./ranges.js";
import type { Sortable } from "./thresholds.js";

export type IndexTest =
  Extract<ValueTest, { kind: "among" | "range" }> | { readonly kind: "startsWith"; readonly text: string };

/** What a document has at a field. */
export interface FieldValues {
  /** Each one once. */
  readonly scalars: readonly Primitive[];
  /** The least and the greatest number, or an empty range. */
  readonly min: number;
  readonly max: number;
  /** One string, double, boolean or null, with no array on the way to it. */
  readonly isPlain: boolean;
}

/** Going through more for each rule would be work that no budget counts. A rule that is run has one. */
const MAX_SEARCHED = 64;

/** Whether the test holds of plain values, and whether it may hold of any others. */
export function passes(test: IndexTest, { scalars, min, max, isPlain }: FieldValues): boolean {
  if (test.kind !== "range") {
    if (scalars.length > MAX_SEARCHED) return true;
    if (test.kind === "among") return scalars.some(scalar => test.values.includes(scalar));
    return scalars.some(scalar => typeof scalar === "string" && scalar.startsWith(test.text));
  }
  if (min > max || max < test.low || min > test.high) return false;
  return !isPlain || !((test.openLow && min === test.low) || (test.openHigh && min === test.high));
}

export class FieldIndex<Rule extends Sortable> {
  private readonly values = new Buckets<Primitive, Rule>();
  /** By length, so that a string is looked up once for each length in use. */
  private prefixes: GroupedBuckets<number, string, Rule> | undefined = undefined;
  private ranges: Ranges<Rule> | undefined = undefined;

  update(change: "add" | "delete", test: IndexTest, rule: Rule): void {
    if (test.kind === "among") for (const value of test.values) this.values[change](value, rule);
    else if (test.kind === "range") (this.ranges ??= new Ranges()).update(change, test.low, test.high, rule);
    else (this.prefixes ??= new GroupedBuckets())[change](test.text.length, test.text, rule);
  }

  /** How many rules are already found by the values that would find one with this test. */
  overlapCount(test: IndexTest): number {
    if (test.kind === "among") return test.values.reduce<number>((sum, value) => sum + this.values.count(value), 0);
    if (test.kind === "range") return this.ranges?.overlapCount(test.low, test.high) ?? 0;
    return this.prefixes?.count(test.text.length, test.text) ?? 0;
  }

  /** No entry is collected twice, so an event cannot make the list longer than the index. */
  collect({ scalars, min, max }: FieldValues, into: Rule[]): void {
    const seen = scalars.length > 1 && this.prefixes ? new Set<string>() : undefined;
    for (const scalar of scalars) {
      this.values.collect(scalar, into);
      if (typeof scalar !== "string" || !this.prefixes) continue;
      for (const [length, prefixes] of this.prefixes.groups) {
        if (length > scalar.length) continue;
        const prefix = scalar.slice(0, length);
        if (!seen?.has(prefix) && prefixes.collect(prefix, into)) seen?.add(prefix);
      }
    }
    if (min <= max) this.ranges?.collect(min, max, into);
  }
}
