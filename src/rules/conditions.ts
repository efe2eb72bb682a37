// What a rule requires of a document's fields, in a form that can be indexed.
import { literalOf } from "../plan/parts.js";
import type { Field, Requirement as PathRequirement } from "../plan/survey.js";
import type { Chain, ItemTest, Plan, Step } from "../plan/types.js";
import { listed } from "../runtime/lists.js";
import { isNumeric, toDouble } from "../runtime/numbers/decimal.js";
import { hasOwn } from "../runtime/own.js";
import { findVariable, type Config } from "../runtime/results.js";

/** A scalar as the indexes hold it. Exact numbers stand as their nearest double, which equal numbers share. */
export type IndexValue = string | number | boolean | null;

/** A test of one field. Ranges include their ends unless `open` says otherwise. */
export type FieldTest =
  | { readonly kind: "among"; readonly values: readonly IndexValue[] }
  | { readonly kind: "prefix"; readonly prefix: string }
  | {
      readonly kind: "range";
      readonly low: number;
      readonly high: number;
      readonly openLow: boolean;
      readonly openHigh: boolean;
    };

export type Condition = FieldTest & { readonly keys: Field };

/** Met when any one of its conditions is. */
export type Requirement = readonly Condition[];

export interface Analysis {
  /** The rule can be true only if all of these are met. */
  readonly requirements: Requirement[];
  /** Whether it is true whenever they are, given fields that are lone, ordinary scalars. */
  readonly exact: boolean;
}

const NOTHING: Analysis = { requirements: [], exact: false };

export function indexValueOf(item: unknown): IndexValue | undefined {
  if (isNumeric(item)) return Number.isNaN(item) ? undefined : toDouble(item);
  return typeof item === "string" || typeof item === "boolean" || item === null ? item : undefined;
}

/** Steps that stay within a field, since reading a field opens its arrays. */
const staysInField = ({ kind }: Step): boolean => kind === "unwrap" || kind === "elements" || kind === "index";

/** The items on the right of a comparison, when the rule's own text and variables decide them. */
function boundValues(chain: Chain, config: Config): { values: unknown[]; exact: boolean } | undefined {
  const { head, steps } = chain;
  if (head.kind !== "variable")
    return literalOf(chain) === undefined ? undefined : { values: [literalOf(chain)], exact: true };
  if (!steps.every(staysInField)) return undefined;
  const value = listed(findVariable(config, head.name));
  const unwraps = steps.every(({ kind }) => kind === "unwrap");
  if (!Array.isArray(value)) return { values: [value], exact: unwraps };
  return { values: Array.from(value, element => element ?? null), exact: unwraps && steps.length > 0 };
}

function fieldTest(test: ItemTest, config: Config): { test: FieldTest; exact: boolean } | undefined {
  if (test.kind === "among") return { test: { kind: "among", values: test.values }, exact: true };
  const bound = test.kind === "compare" ? boundValues(test.right, config) : undefined;
  const values = bound?.values.map(indexValueOf);
  if (test.kind !== "compare" || !bound || !values?.every(value => value !== undefined)) return undefined;
  const exact = bound.exact && values.every((value, i) => value === bound.values[i]);
  const { relation } = test;
  if (relation === "equal") return { test: { kind: "among", values }, exact };

  const [value] = values;
  if (values.length !== 1) return undefined;
  if (relation === "startsWith" && typeof value === "string") return { test: { kind: "prefix", prefix: value }, exact };
  if (typeof value !== "number" || !/^(less|greater)/.test(relation)) return undefined;
  // A limit that was rounded must let its own double through.
  const open = exact && !relation.endsWith("OrEqual");
  const range = relation.startsWith("less")
    ? { low: -Infinity, high: value, openLow: false, openHigh: open }
    : { low: value, high: Infinity, openLow: open, openHigh: false };
  return { test: { kind: "range", ...range }, exact };
}

/** How much of the data a requirement is likely to let through, knowing nothing of the data. */
export const breadth = (requirement: Requirement): number =>
  requirement.reduce((sum, test) => sum + breadthOf(test), 0);

function breadthOf(test: FieldTest): number {
  if (test.kind === "among") return test.values.some(value => typeof value === "boolean" || value === null) ? 3 : 0.1;
  if (test.kind === "prefix") return 0.2;
  return Number.isFinite(test.high - test.low) ? 0.3 : 4;
}

function ofAll(all: readonly PathRequirement[], config: Config): Analysis {
  const parts = all.filter(part => part.kind !== "member").map(part => indexable(part, config));
  const requirements = parts.flatMap(part => part.requirements);
  // A member is sure to be there if some requirement can only be met inside it.
  const isImplied = (field: Field | undefined): boolean =>
    field !== undefined && requirements.some(one => one.every(({ keys }) => field.every((key, i) => keys[i] === key)));
  const exact = parts.every(part => part.exact) && all.every(part => part.kind !== "member" || isImplied(part.field));
  return { requirements, exact };
}

function ofAny(any: readonly PathRequirement[], config: Config): Analysis {
  const parts = any.map(part => indexable(part, config));
  if (parts.some(part => part.requirements.length === 0)) return NOTHING;
  const joined = parts.map(part => joinRanges(part.requirements));
  const narrowest = joined.flatMap(requirements => requirements.sort((a, b) => breadth(a) - breadth(b))[0]!);
  const exact = parts.every(part => part.exact) && joined.every(requirements => requirements.length === 1);
  return { requirements: [narrowest], exact };
}

/** The part of what a path requires that an index can test. */
function indexable(requirement: PathRequirement, config: Config): Analysis {
  if (hasOwn(requirement, "parts")) return (requirement.kind === "all" ? ofAll : ofAny)(requirement.parts, config);
  if (requirement.kind !== "test" || !requirement.field) return NOTHING;
  const found = fieldTest(requirement.test, config);
  return found ? { requirements: [[{ ...found.test, keys: requirement.field }]], exact: found.exact } : NOTHING;
}

/** Makes one range of a lower and an upper limit on the same field. */
function joinRanges(requirements: readonly Requirement[]): Requirement[] {
  const joined: Requirement[] = [];
  const lone = new Map<string, number>();
  for (const requirement of requirements) {
    const [range] = requirement;
    if (requirement.length !== 1 || range?.kind !== "range" || Number.isFinite(range.high - range.low)) {
      joined.push(requirement);
      continue;
    }
    const field = JSON.stringify(range.keys);
    const index = lone.get(field);
    const other = index === undefined ? undefined : (joined[index]![0] as typeof range);
    const [lower, upper] = range.high === Infinity ? [range, other] : [other, range];
    if (lower?.high === Infinity && !lower.openHigh && upper?.low === -Infinity && !upper.openLow) {
      joined[index!] = [{ ...lower, high: upper.high, openHigh: upper.openHigh }];
      lone.delete(field);
    } else lone.set(field, joined.push(requirement) - 1);
  }
  return joined;
}

/** A rule that lacks a variable gets no requirements, so that it is run and its error is reported. */
export function analyse(plan: Plan, requires: PathRequirement, config: Config): Analysis {
  if (plan.variables.some(name => findVariable(config, name) === undefined)) return NOTHING;
  const { requirements, exact } = indexable(requires, config);
  return { requirements: joinRanges(requirements), exact };
}
