// A condition as lists of tests, which is the form that an index or a filter can use.
import { hasOwn } from "../runtime/own.js";
import type { Condition, FieldTest, Range, ValueTest } from "./conditions.js";

/** A condition as lists of tests. It is met when each list has a test that passes. */
export interface Clauses<Test> {
  readonly clauses: (readonly Test[])[];
  readonly exact: boolean;
}

/** Longer text is rarer. */
const rarityOf = (text: unknown): number => (typeof text === "string" ? Math.min(text.length, 30) / 1000 : 0);

export const isTwoSided = ({ low, high }: Range): boolean => low !== -Infinity && high !== Infinity;

export const allowsAbsence = (test: ValueTest): boolean =>
  test.kind === "absent" || (test.kind === "noneOf" && test.orAbsent);

function breadthOf(test: ValueTest): number {
  if (test.kind === "range") return isTwoSided(test) ? 0.3 : 4;
  if (test.kind === "noneOf" || test.kind === "absent") return 4.5;
  if (test.kind !== "among") return (test.kind === "member" || test.kind === "exists" ? 5 : 0.2) - rarityOf(test.text);
  return test.values.some(value => typeof value === "boolean" || value === null) ? 3 : 0.1 - rarityOf(test.values[0]);
}

/** How much of the data a clause is likely to let through, knowing nothing of the data. */
export const breadth = (clause: readonly ValueTest[]): number => clause.reduce((sum, test) => sum + breadthOf(test), 0);

/** The tests that may be joined share a key. */
function keyOf(test: FieldTest): string | undefined {
  if (test.kind === "noneOf") return JSON.stringify([test.field, test.orAbsent]);
  return test.kind === "range" && !isTwoSided(test)
    ? JSON.stringify([test.field, test.scale, test.readsText])
    : undefined;
}

/** One range for a lower and an upper limit, or one list for the values that are ruled out. */
function both(a: FieldTest, b: FieldTest): FieldTest | undefined {
  if (a.kind === "noneOf" && b.kind === "noneOf") return { ...a, values: [...a.values, ...b.values] };
  if (a.kind !== "range" || b.kind !== "range" || isTwoSided(a)) return undefined;
  const [lower, upper] = a.high === Infinity ? [a, b] : [b, a];
  if (lower.high !== Infinity || lower.openHigh || upper.low !== -Infinity || upper.openLow) return undefined;
  const scope = a.scope?.filter === b.scope?.filter ? a.scope : undefined;
  return { ...lower, high: upper.high, openHigh: upper.openHigh, scope };
}

function joinTests<Test extends FieldTest>(clauses: Clauses<Test>["clauses"]): Clauses<Test>["clauses"] {
  const joined: Clauses<Test>["clauses"] = [];
  const lone = new Map<string | undefined, number>();
  for (const clause of clauses) {
    const key = clause.length === 1 && clause[0]!.field ? keyOf(clause[0]!) : undefined;
    const index = key === undefined ? undefined : lone.get(key);
    const test = index === undefined ? undefined : both(joined[index]![0]!, clause[0]!);
    if (test) joined[index!] = [test as Test];
    else lone.set(key, joined.push(clause) - 1);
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
  const clauses = joinTests(parts.flatMap(part => part.clauses));
  // A member is sure to be there if some clause can only be met inside it.
  const isImplied = (part: Condition): boolean =>
    part.kind === "test" &&
    part.test.kind === "member" &&
    clauses.some(clause =>
      clause.every(test => !allowsAbsence(test) && part.test.field?.every((key, i) => test.field?.[i] === key)),
    );
  return { clauses, exact: condition.exact && parts.every((part, i) => part.exact || isImplied(condition.parts[i]!)) };
}
