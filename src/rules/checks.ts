// A rule's conditions, bound to the fields that they test.
import { allowsAbsence } from "../plan/clauses.js";
import type { Field, Primitive, Range, ValueTest, WholePattern } from "../plan/conditions.js";
import type { FieldNode, ValuesByField } from "./fields.js";
import { MAX_SEARCHED, type FieldValues } from "./values.js";

/** Met when any one of its tests passes. */
export type Clause = readonly (ValueTest & { readonly field: Field })[];

export type Check<Index> = ValueTest & { readonly node: FieldNode<Index> };

/** Only running the rule can settle a `MAYBE`. */
export const [NO, MAYBE, YES] = [0, 1, 2];

const LONG_TEXT = 1024;

/** A filter's number has done its job once the ranges are joined. */
const SCOPES = [0, 1].map(depth => ({ filter: 0, depth }));

/** The two largest kinds are written out, as V8 then keeps all their fields inside the object. */
function checkOf<Index>({ field, ...test }: Clause[number], fields: FieldNode<Index>): Check<Index> {
  const node = fields.acquire(field);
  if (test.kind === "pattern") {
    const { kind, text, atStart, atEnd, whole } = test;
    return { node, kind, text, atStart, atEnd, whole };
  }
  if (test.kind !== "range") return Object.assign({ node }, test);
  const { kind, scale, low, high, openLow, openHigh, readsText, scope } = test;
  return { node, kind, scale, low, high, openLow, openHigh, readsText, scope: scope && SCOPES[scope.depth] };
}

export const acquire = <Index>(fields: FieldNode<Index>, clause: Clause): Check<Index>[] =>
  clause.map(test => checkOf(test, fields));

/** Whether `a != b` is true. For values of two types it is unknown. */
const differs = (a: Primitive, b: Primitive): boolean => a !== b && (a === null || b === null || typeof a === typeof b);

/** A string is neither less nor greater than an infinity, so each test here says when a limit is not met. */
function verdictOnRange(range: Range, values: FieldValues): number {
  const { low, high, scale } = range;
  for (const { min, max, isExact } of values.spansOn(scale, range.scope?.depth)) {
    if (max < low || min > high) continue;
    if (!isExact) return MAYBE;
    const isUnread = scale !== "number" && scale !== "text" && !range.readsText && values.isPlain;
    return isUnread || (range.openLow && min === low) || (range.openHigh && min === high) ? NO : YES;
  }
  return NO;
}

function verdictOnPattern(whole: WholePattern, value: unknown): number {
  try {
    return typeof value === "string" && (whole.regexp ??= new RegExp(whole.pattern, whole.flags)).test(value)
      ? YES
      : NO;
  } catch {
    // The rule says why.
    return MAYBE;
  }
}

function verdictOn(test: ValueTest, values: FieldValues | undefined): number {
  if (!values) return allowsAbsence(test) ? YES : NO;
  if (test.kind === "absent") return values.isLone ? NO : MAYBE;
  if (test.kind === "range") return verdictOnRange(test, values);
  const { scalars, isPlain } = values;
  const passed = isPlain ? YES : MAYBE;
  if (scalars.length > MAX_SEARCHED) return MAYBE;
  switch (test.kind) {
    case "among":
      return scalars.some(scalar => test.values.includes(scalar)) ? passed : NO;
    case "noneOf":
      return !isPlain || test.values.every(value => differs(scalars[0]!, value)) ? passed : NO;
    case "startsWith":
    case "endsWith":
      return scalars.some(scalar => typeof scalar === "string" && scalar[test.kind as "endsWith"](test.text))
        ? passed
        : NO;
    case "contains":
      if (scalars.some(scalar => typeof scalar === "string" && scalar.length > LONG_TEXT)) return MAYBE;
      return scalars.some(scalar => typeof scalar === "string" && scalar.includes(test.text)) ? passed : NO;
    case "pattern":
      return test.whole && isPlain ? verdictOnPattern(test.whole, scalars[0]) : MAYBE;
    default:
      return passed;
  }
}

/** The best that any of the checks says. */
export function verdictOf<Index>(checks: readonly Check<Index>[], valuesByField: ValuesByField<Index>): number {
  let best = NO;
  for (let i = 0; i < checks.length && best < YES; i++)
    best = Math.max(best, verdictOn(checks[i]!, valuesByField.get(checks[i]!.node)));
  return best;
}

export interface CheckList<Index> {
  readonly signature: string;
  readonly lists: readonly (readonly Check<Index>[])[];
  users: number;
}

/**
 * Rules tend to differ in the clause that they are indexed by and to agree in the others. Sharing those keeps
 * them in the processor's cache, which is what matching against a large set waits for.
 */
export class SharedChecks<Index> {
  private readonly known = new Map<string, CheckList<Index>>();

  constructor(private readonly fields: FieldNode<Index>) {}

  acquire(clauses: readonly Clause[]): CheckList<Index> {
    const signature = JSON.stringify(clauses, (_, value) =>
      value === Infinity || value === -Infinity ? [`${value}`] : value,
    );
    const list = this.known.get(signature) ?? {
      signature,
      lists: clauses.map(one => acquire(this.fields, one)),
      users: 0,
    };
    this.known.set(signature, list);
    list.users++;
    return list;
  }

  release(list: CheckList<Index>): void {
    if (--list.users > 0) return;
    this.known.delete(list.signature);
    for (const { node } of list.lists.flat()) node.release();
  }
}
