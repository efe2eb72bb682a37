// The indexes of one field: from what a document holds there to the rules that may match.
import type { Limit, Primitive, Range, Scale, ValueTest } from "../plan/conditions.js";
import type { RequiredText } from "../plan/required-text.js";
import { Automaton } from "./automaton.js";
import { Buckets, collect, GroupedBuckets, sizeOf, withoutValue, withValue, type Bucket } from "./buckets.js";
import { Exclusions } from "./exclusions.js";
import { Intervals } from "./intervals.js";
import { Ranges } from "./ranges.js";
import type { Sortable } from "./thresholds.js";
import type { FieldValues } from "./values.js";

type Change = "add" | "delete";
type NoneOf = Extract<ValueTest, { kind: "noneOf" }>;

/** The ranges on one scale that have scopes of one depth. */
interface RangeIndex<Rule> {
  readonly scale: Scale;
  readonly depth: number | undefined;
  readonly ranges: {
    update(change: Change, low: Limit, high: Limit, rule: Rule): void;
    overlapCount(low: Limit, high: Limit): number;
    collect(min: Limit, max: Limit, into: Rule[]): void;
  };
  size: number;
}

/** The exclusions of values of one type. A value of another type makes them unknown, so it need not find them. */
interface ExclusionIndex<Rule> {
  readonly type: string | undefined;
  readonly orAbsent: boolean;
  readonly exclusions: Exclusions<Rule>;
}

const typeIn = (values: readonly Primitive[]): string | undefined =>
  values.filter(value => value !== null).map(value => typeof value)[0];

const textOf = (test: Extract<ValueTest, { text: string }>): RequiredText =>
  test.kind === "pattern" ? test : { text: test.text, atStart: false, atEnd: test.kind === "endsWith" };

export class FieldIndex<Rule extends Sortable> {
  private values: Buckets<Primitive, Rule> | undefined = undefined;
  /** By length, so that a string is looked up once for each length in use. */
  private prefixes: GroupedBuckets<number, string, Rule> | undefined = undefined;
  private texts: Automaton<Rule> | undefined = undefined;
  private exists: Bucket<Rule> = undefined;
  private absent: Bucket<Rule> = undefined;
  private ranges: RangeIndex<Rule>[] | undefined = undefined;
  private exclusions: ExclusionIndex<Rule>[] | undefined = undefined;

  private rangesFor({ scale, scope }: Range): RangeIndex<Rule> {
    const [all, depth] = [(this.ranges ??= []), scope?.depth];
    const known = all.find(one => one.scale === scale && one.depth === depth);
    return (
      known ?? all[all.push({ scale, depth, ranges: scale === "text" ? new Intervals() : new Ranges(), size: 0 }) - 1]!
    );
  }

  private exclusionsFor({ values, orAbsent }: NoneOf): Exclusions<Rule> {
    const [all, type] = [(this.exclusions ??= []), typeIn(values)];
    const known = all.find(one => one.type === type && one.orAbsent === orAbsent);
    return (known ?? all[all.push({ type, orAbsent, exclusions: new Exclusions() }) - 1]!).exclusions;
  }

  /** To delete a test, give the very object that was added. */
  update(change: Change, test: ValueTest, rule: Rule): void {
    if (test.kind === "among") for (const value of test.values) (this.values ??= new Buckets())[change](value, rule);
    else if (test.kind === "startsWith")
      (this.prefixes ??= new GroupedBuckets())[change](test.text.length, test.text, rule);
    else if (test.kind === "noneOf") this.exclusionsFor(test).update(change, test, rule);
    else if (test.kind === "exists" || test.kind === "absent")
      this[test.kind] = (change === "add" ? withValue : withoutValue)(this[test.kind], rule);
    else if (test.kind !== "range") (this.texts ??= new Automaton())[change](textOf(test), rule);
    else {
      const index = this.rangesFor(test);
      index.ranges.update(change, test.low, test.high, rule);
      index.size += change === "add" ? 1 : -1;
    }
  }

  /** How many rules are already found by the values that would find one with this test. */
  overlapCount(test: ValueTest): number {
    if (test.kind === "among")
      return test.values.reduce<number>((sum, value) => sum + (this.values?.count(value) ?? 0), 0);
    if (test.kind === "startsWith") return this.prefixes?.count(test.text.length, test.text) ?? 0;
    if (test.kind === "noneOf") return this.exclusionsFor(test).overlapCount(test);
    // Rules that ask for one field to be missing all match together, or else none is looked at.
    if (test.kind === "absent") return 0;
    if (test.kind === "exists") return sizeOf(this.exists);
    if (test.kind === "range") return this.rangesFor(test).ranges.overlapCount(test.low, test.high);
    return this.texts?.count(textOf(test)) ?? 0;
  }

  /** No entry is collected more than a few times, so an event cannot make the list much longer than the index. */
  collect(values: FieldValues, into: Rule[]): void {
    const { scalars, isPlain } = values;
    if (this.values) for (const scalar of scalars) this.values.collect(scalar, into);
    if (this.prefixes) this.collectPrefixes(scalars, into);
    this.texts?.collect(scalars, into);
    collect(this.exists, into);
    if (!values.isLone) collect(this.absent, into);
    if (this.ranges) for (const index of this.ranges) if (index.size > 0) this.collectRanges(index, values, into);
    if (!this.exclusions) return;
    const value = isPlain ? scalars[0] : undefined;
    for (const { type, exclusions } of this.exclusions)
      if (!isPlain || value === null || !type || type === typeof value) exclusions.collect(value, into);
  }

  /** For a document that lacks the field. */
  collectAbsent(into: Rule[]): void {
    collect(this.absent, into);
    for (const { orAbsent, exclusions } of this.exclusions ?? []) if (orAbsent) exclusions.collect(undefined, into);
  }

  private collectPrefixes(scalars: readonly Primitive[], into: Rule[]): void {
    const seen = scalars.length > 1 ? new Set<string>() : undefined;
    for (const scalar of scalars) {
      if (typeof scalar !== "string") continue;
      for (const [length, prefixes] of this.prefixes!.groups) {
        if (length > scalar.length) continue;
        const prefix = scalar.slice(0, length);
        if (!seen?.has(prefix) && prefixes.collect(prefix, into)) seen?.add(prefix);
      }
    }
  }

  private collectRanges({ scale, depth, ranges, size }: RangeIndex<Rule>, values: FieldValues, into: Rule[]): void {
    const start = into.length;
    for (const { min, max } of values.spansOn(scale, depth)) {
      if (into.length - start <= size) ranges.collect(min, max, into);
      else return values.spansOn(scale, undefined).forEach(all => ranges.collect(all.min, all.max, into));
    }
  }
}
