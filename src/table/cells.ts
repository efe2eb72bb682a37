// JSON_VALUE, JSON_QUERY and JSON_EXISTS: what each makes of the items that its path finds.
import type { Path } from "../ast/nodes.js";
import type { Plan } from "../plan/types.js";
import { costOf, spendSteps } from "../runtime/budget.js";
import { SqlJsonPathError, SqlJsonPathEvaluationError, textAt } from "../runtime/errors.js";
import { Fault, needs } from "../runtime/fault.js";
import { isContainer } from "../runtime/items.js";
import { SEVERAL } from "../runtime/numbers/arithmetic.js";
import { toResult } from "../runtime/numbers/methods.js";
import type { Calls, Find, TableCall, Paths } from "./paths.js";
import { ANY_SCALAR, EXACT_NUMERIC, SQL_TYPES, type SqlType } from "./returning.js";
import type { Behaviour, QueryClauses, SqlTypes } from "./types.js";

/** A cell's value is what `find` gives if that `fits`, and otherwise what `finish` makes of it. */
export interface Cell {
  readonly plan: Plan;
  /** Whether the value can be an object or an array of the document. */
  readonly readsWhole: boolean;
  readonly call: keyof Calls;
  readonly find: Find;
  readonly fits: (found: unknown) => boolean;
  readonly finish: (found: unknown, item: unknown, call: TableCall) => unknown;
}

export function valueOf({ call: name, find, fits, finish }: Cell, item: unknown, calls: Calls): unknown {
  const call = calls[name];
  const found = find(item, call);
  return fits(found) ? found : finish(found, item, call);
}

/** The cell, for a row whose item is a computed number. That is kept exact for the columns, but must not reach the caller so. */
export function rounding(cell: Cell): Cell {
  const { site } = cell.plan.items;
  function round(value: unknown): unknown {
    const result = toResult(value);
    if (result instanceof Fault)
      throw new SqlJsonPathEvaluationError(result.code, result.explain(textAt(site), value), site);
    return result;
  }
  function finish(found: unknown, item: unknown, call: TableCall): unknown {
    const value = cell.fits(found) ? found : cell.finish(found, item, call);
    return Array.isArray(value) ? value.map(round) : round(value);
  }
  return { ...cell, fits: () => false, finish };
}

export interface CellSpec {
  readonly path: string | Path;
  /** What to call it in an error. */
  readonly subject: string;
  readonly onEmpty: Behaviour;
  readonly onError: Behaviour;
}

const NO_ITEM = new Fault("22035", subject => `${subject} needs an item, but the path found none`);
const SEVERAL_ITEMS = new Fault("22034", subject => `${subject} needs one item, but the path found several`);
const NOT_A_SCALAR = needs("2203F", "a scalar");

type Fallback = (fault: Fault, item: unknown, call: TableCall) => unknown;

/** A default is converted like any other value. One that cannot be is refused at once. */
function fallbackFor(behaviour: Behaviour, subject: string, plan: Plan, type = ANY_SCALAR): Fallback {
  const raise = (fault: Fault, item: unknown): never => {
    throw new SqlJsonPathEvaluationError(fault.code, fault.explain(subject, item), plan.items.site);
  };
  if (behaviour === "error") return raise;
  const given = behaviour === "null" ? null : behaviour.default;
  if (given === null || type === ANY_SCALAR) return () => given;
  const value = isContainer(given) ? NOT_A_SCALAR : type.convert(given, "UTC");
  if (value instanceof Fault) throw new SqlJsonPathError(value.code, value.explain("The default", given));
  return type === SQL_TYPES.timestamptz ? (_, __, { timeZone }) => type.convert(given, timeZone) : () => value;
}

const callFor = (onError: Behaviour): keyof Calls => (onError === "error" ? "raising" : "silent");

export function valueCell(
  paths: Paths,
  { path, subject, ...spec }: CellSpec,
  returning: keyof SqlTypes | undefined,
): Cell {
  const isExact = returning === "numeric" && paths.keepsDecimals;
  const type: SqlType = isExact ? EXACT_NUMERIC : returning ? SQL_TYPES[returning] : ANY_SCALAR;
  const plan = paths.plan(path, returning !== undefined);
  const [onEmpty, onError] = [
    fallbackFor(spec.onEmpty, subject, plan, type),
    fallbackFor(spec.onError, subject, plan, type),
  ];
  function finish(found: unknown, _: unknown, call: TableCall): unknown {
    if (found === undefined) return onEmpty(NO_ITEM, found, call);
    if (found === SEVERAL) return onError(SEVERAL_ITEMS, found, call);
    if (call.budget) spendSteps(call.budget, costOf(found) - 1 + type.price(found, call.timeZone), plan.items.site);
    const value = isContainer(found) ? NOT_A_SCALAR : type.convert(found, call.timeZone);
    return value instanceof Fault ? onError(value, found, call) : value;
  }
  return {
    plan,
    readsWhole: false,
    call: callFor(spec.onError),
    find: paths.method(plan, "only"),
    fits: type.fits,
    finish,
  };
}

const isOneItem = (found: unknown): boolean => found !== undefined && found !== SEVERAL;
const hasItems = (found: unknown): boolean => found !== null && (found as unknown[]).length > 0;

export function queryCell(paths: Paths, { path, subject, ...spec }: CellSpec, wrapper: QueryClauses["wrapper"]): Cell {
  const plan = paths.plan(path);
  const [onEmpty, onError] = [fallbackFor(spec.onEmpty, subject, plan), fallbackFor(spec.onError, subject, plan)];
  const shared = { plan, readsWhole: true, call: callFor(spec.onError) };
  if (wrapper === "unconditional") {
    const finish: Cell["finish"] = (found, _, call) => (found === null ? onError : onEmpty)(NO_ITEM, found, call);
    return { ...shared, find: paths.method(plan, "list"), fits: hasItems, finish };
  }
  let list: Find | undefined;
  function finish(found: unknown, item: unknown, call: TableCall): unknown {
    if (found === undefined) return onEmpty(NO_ITEM, found, call);
    const items = wrapper === "conditional" ? (list ??= paths.method(plan, "list"))(item, call) : null;
    return items ?? onError(SEVERAL_ITEMS, found, call);
  }
  return { ...shared, find: paths.method(plan, "only"), fits: isOneItem, finish };
}

export function existsCell(paths: Paths, { path, subject, onError }: CellSpec): Cell {
  const plan = paths.plan(path);
  const fallback = fallbackFor(onError, subject, plan, SQL_TYPES.boolean);
  const finish: Cell["finish"] = (found, _, call) => fallback(NO_ITEM, found, call);
  return {
    plan,
    readsWhole: false,
    call: callFor(onError),
    find: paths.method(plan, "any"),
    fits: found => found !== null,
    finish,
  };
}
