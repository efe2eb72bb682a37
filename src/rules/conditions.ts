// What a rule requires of a document's fields, in a form that can be indexed.
import { keptList, literalOf } from "../plan/parts.js";
import type { Chain, ItemTest, Plan, Predicate, Step } from "../plan/types.js";
import { isNumeric, toDouble } from "../runtime/numbers/decimal.js";
import { findVariable, type Config } from "../runtime/results.js";

/** A scalar as the indexes hold it. Exact numbers stand as their nearest double, which equal numbers share. */
export type Key = string | number | boolean | null;

/** A test of one field. Ranges include their ends unless `open` says otherwise. */
export type FieldTest =
  | { readonly kind: "among"; readonly values: readonly Key[] }
  | { readonly kind: "prefix"; readonly prefix: string }
  | {
      readonly kind: "range";
      readonly low: number;
      readonly high: number;
      readonly openLow: boolean;
      readonly openHigh: boolean;
    };

/** A field is a list of member names from the root, with every array on the way opened. */
export type Condition = FieldTest & { readonly keys: readonly string[] };

/** Met when any one of its conditions is. */
export type Requirement = readonly Condition[];

export interface Analysis {
  /** The rule can be true only if all of these are met. */
  readonly requirements: Requirement[];
  /** Whether it is true whenever they are, given fields that are lone, ordinary scalars. */
  readonly exact: boolean;
}

/** Each condition holds its own list of names, so memory would grow with the square of a path. */
const MAX_FIELD_DEPTH = 32;

const NOTHING: Analysis = { requirements: [], exact: false };

export function keyOf(item: unknown): Key | undefined {
  if (isNumeric(item)) return Number.isNaN(item) ? undefined : toDouble(item);
  return typeof item === "string" || typeof item === "boolean" || item === null ? item : undefined;
}

/** The member names that lead to `@`; `undefined` when it is not a field. */
type Place = readonly string[] | undefined;

/** Steps that stay within a field, since reading a field opens its arrays. */
const staysInField = ({ kind }: Step): boolean => kind === "unwrap" || kind === "elements" || kind === "index";

/** What a chain requires in order to give an item, and the field that its items belong to. */
function ofChain(chain: Chain, current: Place, config: Config): Analysis & { place: Place } {
  const { head, steps } = keptList(chain)?.chain ?? chain;
  let place = head.kind === "root" ? [] : head.kind === "current" ? current : undefined;
  const requirements: Requirement[] = [];
  let exact = place !== undefined;
  for (const step of steps) {
    if (step.kind === "filter") {
      const inner = ofPredicate(step.predicate, place, config);
      for (const requirement of inner.requirements) requirements.push(requirement);
      exact &&= inner.exact;
    } else if (step.kind === "member")
      place = place && place.length < MAX_FIELD_DEPTH ? [...place, step.key] : undefined;
    else if (step.kind !== "unwrap") {
      exact = false;
      if (!staysInField(step)) place = undefined;
    }
  }
  return { requirements, exact, place };
}

/** A chain's existence is settled by its conditions only if it ends in a filter that reads the item. */
function ofExistence(chain: Chain, current: Place, config: Config): Analysis {
  const { requirements, exact, place } = ofChain(chain, current, config);
  const isBelow = ({ keys }: Condition): boolean => place?.every((key, i) => keys[i] === key) ?? false;
  return { requirements, exact: exact && requirements.some(requirement => requirement.every(isBelow)) };
}

/** The items on the right of a comparison, when the rule's own text and variables decide them. */
function boundValues(chain: Chain, config: Config): { values: unknown[]; exact: boolean } | undefined {
  const { head, steps } = chain;
  if (head.kind !== "variable")
    return literalOf(chain) === undefined ? undefined : { values: [literalOf(chain)], exact: true };
  if (!steps.every(staysInField)) return undefined;
  const value = findVariable(config, head.name);
  const unwraps = steps.every(({ kind }) => kind === "unwrap");
  if (!Array.isArray(value)) return { values: [value], exact: unwraps };
  return { values: Array.from(value, element => element ?? null), exact: unwraps && steps.length > 0 };
}

function fieldTest(test: ItemTest, config: Config): { test: FieldTest; exact: boolean } | undefined {
  if (test.kind === "among") return { test: { kind: "among", values: test.values }, exact: true };
  const bound = test.kind === "compare" ? boundValues(test.right, config) : undefined;
  const values = bound?.values.map(keyOf);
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

function ofPredicate(predicate: Predicate, current: Place, config: Config): Analysis {
  switch (predicate.kind) {
    case "and":
    case "or": {
      const parts = predicate.operands.map(operand => ofPredicate(operand, current, config));
      const exact = parts.every(part => part.exact);
      if (predicate.kind === "and") return { requirements: parts.flatMap(part => part.requirements), exact };
      if (parts.some(part => part.requirements.length === 0)) return NOTHING;
      const joined = parts.map(part => joinRanges(part.requirements));
      const narrowest = joined.flatMap(requirements => requirements.sort((a, b) => breadth(a) - breadth(b))[0]!);
      return { requirements: [narrowest], exact: exact && joined.every(requirements => requirements.length === 1) };
    }
    case "not":
    case "unknown":
      return NOTHING;
    case "exists":
      return ofExistence(predicate.chain, current, config);
  }
  const { requirements, exact, place } = ofChain(predicate.left, current, config);
  const found = place && fieldTest(predicate, config);
  if (!found) return { requirements, exact: false };
  return { requirements: [...requirements, [{ ...found.test, keys: place }]], exact: exact && found.exact };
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
export function analyse(plan: Plan, config: Config): Analysis {
  if (plan.variables.some(name => findVariable(config, name) === undefined)) return NOTHING;
  const { requirements, exact } = plan.predicate
    ? ofPredicate(plan.predicate, undefined, config)
    : ofExistence(plan.existence, undefined, config);
  return { requirements: joinRanges(requirements), exact };
}
