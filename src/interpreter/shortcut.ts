// The commonest predicates, members tested against constants or variables, as data for one function to evaluate.
// A call to a closure costs as much as such a test does, and this needs neither closures nor a frame.
import { chainOf, has, listSide, routeOf } from "../plan/parts.js";
import { Effect, type Chain, type ItemTest, type Plan, type Predicate } from "../plan/types.js";
import { listHas, type Comparison } from "../runtime/compare.js";
import type { Site } from "../runtime/errors.js";
import type { JsonObject } from "../runtime/items.js";
import { findVariable, type Config } from "../runtime/results.js";
import type { Truth } from "../runtime/truth.js";
import { partsOf } from "./item-tests.js";

const MAX_SIZE = 400;

interface Term {
  readonly fromRoot: boolean;
  readonly keys: readonly string[];
  readonly absent: Truth;
  readonly constant: unknown;
  readonly variable: string | undefined;
  /** Whether the variable is a list to look the member up in. */
  readonly isList: boolean;
  readonly relation: Comparison;
  /** What the relation makes of a lesser, an equal and a greater number. */
  readonly ifLess: Truth;
  readonly ifEqual: Truth;
  readonly ifGreater: Truth;
  readonly site: Site;
}

/** Terms joined by `||` if `decisive` is true, and otherwise by `&&`. */
export interface Shortcut {
  readonly decisive: boolean;
  readonly terms: readonly Term[];
}

function termOf(test: ItemTest, plan: Plan): Term | undefined {
  const route = routeOf(test.left);
  const { relation, right, constant } = partsOf(test, plan);
  const list = listSide(test);
  const other = right && routeOf(list ?? right);
  const variable = other?.head.kind === "variable" && other.keys.length === 0 ? other.head.name : undefined;
  if (!route || route.head.kind === "variable" || (right && variable === undefined)) return undefined;
  const { site } = test;
  const outcome = (item: number): Truth => (test.kind === "compare" ? relation(item, 0, site, undefined) : null);
  return {
    fromRoot: route.head.kind === "root",
    keys: route.keys,
    absent: route.strict ? null : false,
    constant,
    variable,
    isList: list !== undefined,
    relation,
    ifLess: outcome(-1),
    ifEqual: outcome(0),
    ifGreater: outcome(1),
    site,
  };
}

export function buildShortcut(predicate: Predicate, plan: Plan): Shortcut | undefined {
  if (predicate.size > MAX_SIZE || has(predicate, Effect.Throws)) return undefined;
  const operands = "operands" in predicate ? predicate.operands : [predicate];
  const terms = operands.map(operand => ("left" in operand ? termOf(operand, plan) : undefined));
  return terms.every(term => term !== undefined) ? { decisive: predicate.kind === "or", terms } : undefined;
}

/** Follows the keys without checking ownership. Stops at an array, and gives that. */
function peek(start: unknown, keys: readonly string[]): unknown {
  let item = start;
  for (let i = 0; i < keys.length && !Array.isArray(item); i++) {
    if (typeof item !== "object" || item === null) return undefined;
    item = (item as JsonObject)[keys[i]!];
  }
  return item;
}

function ownsAll(start: unknown, keys: readonly string[]): boolean {
  let object = start as JsonObject;
  for (let i = 0; i < keys.length; i++) {
    if (i > 0) object = object[keys[i - 1]!] as JsonObject;
    if (!Object.hasOwn(object, keys[i]!)) return false;
  }
  return true;
}

function evaluate(term: Term, start: unknown, config: Config): Truth | undefined {
  const { keys, absent } = term;
  let other = term.constant;
  if (term.variable !== undefined) {
    other = findVariable(config, term.variable);
    if (other === undefined || (typeof other === "object" && !term.isList)) return undefined;
  }
  const item = peek(start, keys);
  if (item === undefined) return absent;
  let truth: Truth | undefined;
  if (term.isList) truth = listHas(other, item);
  else if (typeof item === "number" && typeof other === "number") {
    truth = item < other ? term.ifLess : item > other ? term.ifGreater : item === other ? term.ifEqual : null;
  } else if (typeof item === "object" && item !== null) return undefined;
  else truth = term.relation(item, other, term.site, undefined);
  // An inherited member is an absent one, so ownership is checked only when that would change the answer.
  return truth === absent || truth === undefined || ownsAll(start, keys) ? truth : absent;
}

/** The predicate's truth, or `undefined` to leave it to the closures. */
export function tryShortcut(
  { decisive, terms }: Shortcut,
  current: unknown,
  root: unknown,
  config: Config,
): Truth | undefined {
  let result: Truth = !decisive;
  for (let i = 0; i < terms.length; i++) {
    const term = terms[i]!;
    const truth = evaluate(term, term.fromRoot ? root : current, config);
    if (truth === decisive || truth === undefined) return truth;
    if (truth === null) result = null;
  }
  return result;
}

/**
 * Whether `$.a.b`, perhaps with one filter after it, finds an item; `undefined` when that takes the closures.
 * `onMiss` is the answer for a miss in strict mode.
 */
export function buildExistenceShortcut(
  { head, steps, site }: Chain,
  plan: Plan,
  onMiss: false | undefined,
): ((doc: unknown, config: Config) => boolean | undefined) | undefined {
  const last = steps.at(-1);
  const filter = last?.kind === "filter" ? buildShortcut(last.predicate, plan) : undefined;
  const route = routeOf(chainOf(head, filter ? steps.slice(0, -1) : steps, site));
  if (head.kind !== "root" || !route) return undefined;
  const { keys } = route;
  const absent = route.strict ? onMiss : false;
  return (doc, config) => {
    const item = peek(doc, keys);
    if (item === undefined) return absent;
    if (Array.isArray(item)) return undefined;
    const truth = filter ? tryShortcut(filter, item, doc, config) : true;
    if (truth === undefined) return undefined;
    return (!truth && absent === false) || ownsAll(doc, keys) ? truth === true : absent;
  };
}
