// The indexes of one field: from what a document holds there to the rules that may match.
import { Buckets, GroupedBuckets } from "./buckets.js";
import type { FieldTest, IndexValue } from "./conditions.js";
import { Ranges } from "./ranges.js";
import type { Ordered } from "./thresholds.js";

/** The scalars that a document has at a field. */
export interface FieldValues {
  readonly scalars: IndexValue[];
  /** One string, double, boolean or null, with no array on the way to it. */
  isPlain: boolean;
}

/** The least and the greatest number, or an empty range. */
function extremes(scalars: readonly IndexValue[]): { min: number; max: number } {
  let [min, max] = [Infinity, -Infinity];
  for (const scalar of scalars) {
    if (typeof scalar !== "number") continue;
    if (scalar < min) min = scalar;
    if (scalar > max) max = scalar;
  }
  return { min, max };
}

/** Whether the test holds of a plain reading, and whether it may hold of any other. */
export function passes(test: FieldTest, { scalars, isPlain }: FieldValues): boolean {
  if (test.kind === "among") return scalars.some(scalar => test.values.includes(scalar));
  if (test.kind === "prefix")
    return scalars.some(scalar => typeof scalar === "string" && scalar.startsWith(test.prefix));
  // In an array, one element may meet the lower limit and another the upper.
  const { min, max } = extremes(scalars);
  if (min > max || max < test.low || min > test.high) return false;
  return !isPlain || !((test.openLow && min === test.low) || (test.openHigh && min === test.high));
}

export class FieldIndex<Rule extends Ordered> {
  private readonly values = new Buckets<IndexValue, Rule>();
  /** By length, so that a string is looked up once for each length in use. */
  private prefixes: GroupedBuckets<number, string, Rule> | undefined = undefined;
  private ranges: Ranges<Rule> | undefined = undefined;

  update(change: "add" | "delete", test: FieldTest, rule: Rule): void {
    if (test.kind === "among") for (const value of test.values) this.values[change](value, rule);
    else if (test.kind === "prefix")
      (this.prefixes ??= new GroupedBuckets())[change](test.prefix.length, test.prefix, rule);
    else (this.ranges ??= new Ranges()).update(change, test.low, test.high, rule);
  }

  /** How many rules are already found by the values that would find one with this test. */
  overlapCount(test: FieldTest): number {
    if (test.kind === "among") return test.values.reduce<number>((sum, value) => sum + this.values.count(value), 0);
    if (test.kind === "prefix") return this.prefixes?.count(test.prefix.length, test.prefix) ?? 0;
    return this.ranges?.overlapCount(test.low, test.high) ?? 0;
  }

  collect({ scalars }: FieldValues, into: Rule[]): void {
    for (const scalar of scalars) {
      this.values.collect(scalar, into);
      if (typeof scalar !== "string" || !this.prefixes) continue;
      for (const [length, prefixes] of this.prefixes.groups) {
        if (length <= scalar.length) prefixes.collect(scalar.slice(0, length), into);
      }
    }
    if (!this.ranges) return;
    const { min, max } = extremes(scalars);
    if (min <= max) this.ranges.collect(min, max, into);
  }
}
