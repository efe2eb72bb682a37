// What a document must be like for a path to match it. The rule index, the scanner and the prefilter translate this.
import { isSet, type Zone } from "../runtime/items.js";
import { isNumeric, toDouble } from "../runtime/numbers/decimal.js";
import type { Translation } from "../runtime/regex/translation.js";
import { dateLimit, isDateCast } from "./date-limits.js";
import { literalOf } from "./parts.js";
import { requiredTexts, type RequiredText } from "./required-text.js";
import type { Chain, Compare, Convert, ItemTest, Plan, Relation } from "./types.js";

/** The member names that lead from the root to a value, with every array on the way opened. */
export type Field = readonly string[];

/** An exact number stands as its nearest double, which equal numbers share. */
export type Primitive = string | number | boolean | null;

/** An open end is an infinity, on the scale of text too. A date is its milliseconds since 1970. */
export type Limit = number | string;

/** A `localDate` is one for which text with no offset is read in some zone other than UTC. */
export type Scale = "number" | "text" | "date" | "localDate";

/** Where a field has several values, one may meet the lower limit and another the upper. */
export interface Range {
  readonly kind: "range";
  readonly scale: Scale;
  readonly low: Limit;
  readonly high: Limit;
  readonly openLow: boolean;
  readonly openHigh: boolean;
  /** For a date: whether a string that spells one counts. */
  readonly readsText: boolean;
  /** Set if the value is a filter's `@` (at depth 0), or a member of that (at depth 1). Each filter has its own number. */
  readonly scope: Scope | undefined;
}

export interface Scope {
  readonly filter: number;
  readonly depth: number;
}

export interface WholePattern extends Translation {
  /** Made when it is first needed. */
  regexp: RegExp | undefined;
}

export type ValueTest =
  | Range
  | { readonly kind: "among"; readonly values: readonly Primitive[] }
  | { readonly kind: "startsWith" | "endsWith" | "contains"; readonly text: string }
  /** A string has this text in it, in either case. With `whole`, it also matches that pattern, which JavaScript may run. */
  | ({ readonly kind: "pattern"; readonly whole: WholePattern | undefined } & RequiredText)
  /** The value is a member with this name. With `exists`, the path asks for nothing else. */
  | { readonly kind: "member" | "exists"; readonly text: string }
  // The last two say nothing of a field that has an array at it, or on the way to it.
  | { readonly kind: "noneOf"; readonly values: readonly Primitive[]; readonly orAbsent: boolean }
  | { readonly kind: "absent" };

/** Some value of the field passes the test. After a wildcard there is no `field`, and the value may be anywhere. */
export type FieldTest = ValueTest & { readonly field: Field | undefined };

/**
 * Every condition is necessary: a document that matches meets it. One that is `exact` is also sufficient for its part of
 * the path, provided that its fields hold lone primitives, or are absent from a document that is no array.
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

/** What is known of a call before there is a document. */
export interface Known {
  /** A variable's value, or `undefined` if it is not known. */
  readonly variable: (name: string) => unknown;
  readonly timeZone: Zone;
  /** How many more values of lists the conditions of a path may hold. One list may be used many times. */
  room: number;
}

/** The items on the right of a comparison, or more than those, when the path and its variables decide them. */
function knownItems(chain: Chain, known: Known): { items: unknown[]; exact: boolean } | undefined {
  const { head, steps } = chain;
  if (head.kind !== "variable")
    return literalOf(chain) === undefined ? undefined : { items: [literalOf(chain)], exact: true };
  if (!steps.every(({ kind }) => kind === "unwrap" || kind === "elements" || kind === "index")) return undefined;
  const [value, unwraps] = [known.variable(head.name), steps.every(({ kind }) => kind === "unwrap")];
  if (!Array.isArray(value) && !isSet(value)) return { items: [value], exact: unwraps };
  const count = isSet(value) ? value.size : value.length;
  if (count > known.room) return undefined;
  known.room -= count;
  return { items: Array.from(value, element => element ?? null), exact: unwraps && steps.length > 0 };
}

/** The same, if they are all primitives. */
export function knownValues(
  test: ItemTest,
  known: Known,
): { values: readonly Primitive[]; exact: boolean } | undefined {
  if (test.kind === "among") return { values: test.values, exact: true };
  const right = test.kind === "compare" ? knownItems(test.right, known) : undefined;
  const values = right?.items.map(primitiveOf);
  if (!right || !values?.every(value => value !== undefined)) return undefined;
  return { values, exact: right.exact && values.every((one, i) => one === right.items[i]) };
}

export const requiring = (field: Field | undefined, test: ValueTest, exact: boolean): Condition => ({
  kind: "test",
  test: { ...test, field },
  exact,
});

/** The range on one side of some limits, or between them for `==`. A limit that is not exact lets its own value through. */
function rangeOf(relation: Relation, [least, most]: readonly Limit[], exact: boolean): Omit<Range, "scale" | "scope"> {
  const [isLess, isGreater] = [relation.startsWith("less"), relation.startsWith("greater")];
  const isOpen = exact && !relation.endsWith("OrEqual");
  const [low, high] = [isLess ? -Infinity : least!, isGreater ? Infinity : most!];
  return { kind: "range", low, high, openLow: isOpen && isGreater, openHigh: isOpen && isLess, readsText: false };
}

/** Where the items on the left of a comparison come from. */
export interface Operand {
  readonly field: Field | undefined;
  readonly scope: Scope | undefined;
  /** The method that has made dates of the field's values. */
  readonly cast: Convert | undefined;
}

function dateCondition({ relation, right }: Compare, { field, scope, cast }: Operand, known: Known): Condition {
  const last = right.steps.at(-1);
  const rightCast = isDateCast(last) ? last : undefined;
  const item = knownItems(rightCast ? { ...right, steps: right.steps.slice(0, -1) } : right, known);
  const date = item?.items.length === 1 ? dateLimit(item.items[0], cast, rightCast, known.timeZone) : undefined;
  if (!date || !(relation === "equal" || /^(?:less|greater)/.test(relation))) return ANYTHING;
  const exact = item!.exact && date.exact;
  const range = { ...rangeOf(relation, date.limits, exact), scale: date.scale, scope, readsText: cast !== undefined };
  return requiring(field, range, exact);
}

/** What a comparison requires of the field on its left. */
export function conditionOf(test: ItemTest, operand: Operand, known: Known, plan: Plan): Condition {
  const { field, scope, cast } = operand;
  if (test.kind === "match") {
    if (cast || plan.regex?.agreesWithRegExp === false) return ANYTHING;
    const { pattern, flags } = test;
    const whole = plan.regex || plan.maxSteps !== undefined ? undefined : { pattern, flags, regexp: undefined };
    const exact = whole !== undefined;
    const parts = requiredTexts(pattern, flags).map((texts): Condition => {
      return {
        kind: "any",
        parts: texts.map(text => requiring(field, { kind: "pattern", whole, ...text }, exact)),
        exact,
      };
    });
    return parts.length > 0 ? { kind: "all", parts, exact } : ANYTHING;
  }
  const right = cast ? undefined : knownValues(test, known);
  if (!right) return test.kind === "compare" ? dateCondition(test, operand, known) : ANYTHING;
  const [{ values, exact }, relation] = [right, test.kind === "compare" ? test.relation : "equal"];
  const [value] = values;
  if (relation === "equal") return requiring(field, { kind: "among", values }, exact);
  if (values.length !== 1) return ANYTHING;
  if (relation === "notEqual")
    return exact ? requiring(field, { kind: "noneOf", values, orAbsent: false }, true) : ANYTHING;
  if (relation === "startsWith" || relation === "endsWith" || relation === "contains")
    return typeof value === "string" ? requiring(field, { kind: relation, text: value }, exact) : ANYTHING;
  if (typeof value !== "number" && typeof value !== "string") return ANYTHING;
  const [scale, limit] =
    typeof value === "number" ? (["number", value] as const) : (["text", sortable(value)] as const);
  return requiring(field, { ...rangeOf(relation, [limit, limit], exact), scale, scope }, exact);
}

/** A string that JavaScript's `<` puts in the order of its code points: the surrogates move above the rest of UTF-16. */
export const sortable = (text: string): string =>
  text.replace(/[\ud800-\uffff]/g, unit =>
    String.fromCharCode(unit.charCodeAt(0) + (unit < "\ue000" ? 0x2000 : -0x800)),
  );
