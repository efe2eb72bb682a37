// What a document must be like for a path to match it. The rule index, the scanner and the prefilter translate this.
import { isSet } from "../runtime/items.js";
import { isNumeric, toDouble } from "../runtime/numbers/decimal.js";
import { hasOwn } from "../runtime/own.js";
import { literalOf } from "./parts.js";
import type { Chain, ItemTest } from "./types.js";

/** The member names that lead from the root to a value, with every array on the way opened. */
export type Field = readonly string[];

/** An exact number stands as its nearest double, which equal numbers share. */
export type Primitive = string | number | boolean | null;

export type ValueTest =
  | { readonly kind: "among"; readonly values: readonly Primitive[] }
  | { readonly kind: "startsWith" | "endsWith" | "contains"; readonly text: string }
  /** Where a field has several values, one may meet the lower limit and another the upper. */
  | {
      readonly kind: "range";
      readonly low: number;
      readonly high: number;
      readonly openLow: boolean;
      readonly openHigh: boolean;
    }
  /** The value is a member with this name. */
  | { readonly kind: "member"; readonly text: string };

/** Some value of the field passes the test. After a wildcard there is no `field`, and the value may be anywhere. */
export type FieldTest = ValueTest & { readonly field: Field | undefined };

/**
 * Every condition is necessary: a document that matches meets it. One that is `exact` is also sufficient for its part of
 * the path, provided that its fields hold lone primitives.
 */
export type Condition = { readonly exact: boolean } & (
  | { readonly kind: "all" | "any"; readonly parts: readonly Condition[] }
  | { readonly kind: "test"; readonly test: FieldTest }
);

/** Stands for a part of a path that has no condition. */
export const ANYTHING: Condition = { kind: "all", parts: [], exact: false };

export function primitiveOf(item: unknown): Primitive | undefined {
  if (isNumeric(item)) return Number.isNaN(item) ? undefined : toDouble(item);
  return typeof item === "string" || typeof item === "boolean" || item === null ? item : undefined;
}

/** A variable's value, or `undefined` if it is not known. */
export type Variables = (name: string) => unknown;

/** How many more values of lists the conditions of a path may hold. One list may be used many times. */
export interface Room {
  values: number;
}

/** The items on the right of a comparison, or more than those, when the path and its variables decide them. */
function knownItems(chain: Chain, variables: Variables, room: Room): { items: unknown[]; exact: boolean } | undefined {
  const { head, steps } = chain;
  if (head.kind !== "variable")
    return literalOf(chain) === undefined ? undefined : { items: [literalOf(chain)], exact: true };
  if (!steps.every(({ kind }) => kind === "unwrap" || kind === "elements" || kind === "index")) return undefined;
  const [value, unwraps] = [variables(head.name), steps.every(({ kind }) => kind === "unwrap")];
  if (!Array.isArray(value) && !isSet(value)) return { items: [value], exact: unwraps };
  const count = isSet(value) ? value.size : value.length;
  if (count > room.values) return undefined;
  room.values -= count;
  return { items: Array.from(value, element => element ?? null), exact: unwraps && steps.length > 0 };
}

/** What a comparison requires of the field on its left. */
export function conditionOf(test: ItemTest, field: Field | undefined, variables: Variables, room: Room): Condition {
  const requiring = (test: ValueTest, exact: boolean): Condition => ({ kind: "test", test: { ...test, field }, exact });
  if (test.kind === "among") return requiring({ kind: "among", values: test.values }, true);
  const known = test.kind === "compare" ? knownItems(test.right, variables, room) : undefined;
  const values = known?.items.map(primitiveOf);
  if (test.kind !== "compare" || !known || !values?.every(value => value !== undefined)) return ANYTHING;
  const [{ relation }, [value]] = [test, values];
  const exact = known.exact && values.every((one, i) => one === known.items[i]);
  if (relation === "equal") return requiring({ kind: "among", values }, exact);
  if (values.length !== 1 || relation === "notEqual") return ANYTHING;
  if (relation === "startsWith" || relation === "endsWith" || relation === "contains")
    return typeof value === "string" ? requiring({ kind: relation, text: value }, exact) : ANYTHING;
  if (typeof value !== "number") return ANYTHING;
  // A limit that was rounded must let its own double through.
  const open = exact && !relation.endsWith("OrEqual");
  const range = relation.startsWith("less")
    ? { low: -Infinity, high: value, openLow: false, openHigh: open }
    : { low: value, high: Infinity, openLow: open, openHigh: false };
  return requiring({ kind: "range", ...range }, exact);
}

/** A condition as lists of tests. It is met when each list has a test that passes. */
export interface Clauses<Test> {
  readonly clauses: (readonly Test[])[];
  readonly exact: boolean;
}

/** Longer text is rarer. */
const rarityOf = (text: unknown): number => (typeof text === "string" ? Math.min(text.length, 30) / 1000 : 0);

function breadthOf(test: ValueTest): number {
  if (test.kind === "range") return Number.isFinite(test.high - test.low) ? 0.3 : 4;
  if (test.kind !== "among") return (test.kind === "member" ? 5 : 0.2) - rarityOf(test.text);
  return test.values.some(value => typeof value === "boolean" || value === null) ? 3 : 0.1 - rarityOf(test.values[0]);
}

/** How much of the data a clause is likely to let through, knowing nothing of the data. */
export const breadth = (clause: readonly ValueTest[]): number => clause.reduce((sum, test) => sum + breadthOf(test), 0);

/** Makes one range of a lower and an upper limit on the same field. */
function joinRanges<Test extends FieldTest>(clauses: Clauses<Test>["clauses"]): Clauses<Test>["clauses"] {
  const joined: Clauses<Test>["clauses"] = [];
  const lone = new Map<string, number>();
  for (const clause of clauses) {
    const range: FieldTest | undefined = clause[0];
    if (clause.length !== 1 || range?.kind !== "range" || !range.field || Number.isFinite(range.high - range.low)) {
      joined.push(clause);
      continue;
    }
    const field = JSON.stringify(range.field);
    const index = lone.get(field);
    const other = index === undefined ? undefined : (joined[index]![0] as typeof range);
    const [lower, upper] = range.high === Infinity ? [range, other] : [other, range];
    if (lower?.high === Infinity && !lower.openHigh && upper?.low === -Infinity && !upper.openLow) {
      joined[index!] = [{ ...lower, high: upper.high, openHigh: upper.openHigh } as FieldTest as Test];
      lone.delete(field);
    } else lone.set(field, joined.push(clause) - 1);
  }
  return joined;
}

/** As much of a condition as can be said with the tests that a consumer `accepts`. */
export function clausesOf<Test extends FieldTest>(
  condition: Condition,
  accepts: (test: FieldTest) => test is Test,
): Clauses<Test> {
  if (!hasOwn(condition, "parts"))
    return accepts(condition.test)
      ? { clauses: [[condition.test]], exact: condition.exact }
      : { clauses: [], exact: false };
  const parts = condition.parts.map(part => clausesOf(part, accepts));
  if (condition.kind === "any") {
    if (parts.some(part => part.clauses.length === 0)) return { clauses: [], exact: false };
    const narrowest = parts.flatMap(({ clauses }) => clauses.sort((a, b) => breadth(a) - breadth(b))[0]!);
    return { clauses: [narrowest], exact: parts.every(part => part.exact && part.clauses.length === 1) };
  }
  const clauses = joinRanges(parts.flatMap(part => part.clauses));
  // A member is sure to be there if some clause can only be met inside it.
  const isImplied = (part: Condition): boolean =>
    part.kind === "test" &&
    part.test.kind === "member" &&
    clauses.some(clause => clause.every(({ field }) => part.test.field?.every((key, i) => field?.[i] === key)));
  return { clauses, exact: condition.exact && parts.every((part, i) => part.exact || isImplied(condition.parts[i]!)) };
}
