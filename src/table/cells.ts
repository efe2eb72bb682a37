// JSON_VALUE, JSON_QUERY and JSON_EXISTS: what each makes of the items that its path finds.
import type { Path } from "../ast/nodes.js";
import type { Plan } from "../plan/types.js";
import { SqlJsonPathError, SqlJsonPathEvaluationError, textAt } from "../runtime/errors.js";
import { Fault, needs } from "../runtime/fault.js";
import { isContainer } from "../runtime/items.js";
import { SEVERAL } from "../runtime/numbers/arithmetic.js";
import { toResult } from "../runtime/numbers/methods.js";
import type { Configs, Find, PathConfig, Paths } from "./paths.js";
import { ANY_SCALAR, EXACT_NUMERIC, SQL_TYPES, type SqlType } from "./returning.js";
import type { Behaviour, QueryClauses, SqlTypes } from "./types.js";

/** A cell's value is what `find` gives if that `fits`, and otherwise what `finish` makes of it. */
export interface Cell {
  readonly plan: Plan;
  /** Whether the value can be an object or an array of the document. */
  readonly readsWhole: boolean;
  readonly config: keyof Configs;
  readonly find: Find;
  readonly fits: (found: unknown) => boolean;
  readonly finish: (found: unknown, item: unknown, config: PathConfig) => unknown;
}

export function valueOf({ config: name, find, fits, finish }: Cell, item: unknown, configs: Configs): unknown {
  const config = configs[name];
  const found = find(item, config);
  return fits(found) ? found : finish(found, item, config);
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
  function finish(found: unknown, item: unknown, config: PathConfig): unknown {
    const value = cell.fits(found) ? found : cell.finish(found, item, config);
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

type Fallback = (fault: Fault, item: unknown, config: PathConfig) => unknown;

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

const configFor = (onError: Behaviour): keyof Configs => (onError === "error" ? "raising" : "silent");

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
  function finish(found: unknown, _: unknown, config: PathConfig): unknown {
    if (found === undefined) return onEmpty(NO_ITEM, found, config);
    if (found === SEVERAL) return onError(SEVERAL_ITEMS, found, config);
    const value = isContainer(found) ? NOT_A_SCALAR : type.convert(found, config.timeZone);
    return value instanceof Fault ? onError(value, found, config) : value;
  }
  return {
    plan,
    readsWhole: false,
    config: configFor(spec.onError),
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
  const shared = { plan, readsWhole: true, config: configFor(spec.onError) };
  if (wrapper === "unconditional") {
    const finish: Cell["finish"] = (found, _, config) => (found === null ? onError : onEmpty)(NO_ITEM, found, config);
    return { ...shared, find: paths.method(plan, "list"), fits: hasItems, finish };
  }
  let list: Find | undefined;
  function finish(found: unknown, item: unknown, config: PathConfig): unknown {
    if (found === undefined) return onEmpty(NO_ITEM, found, config);
    const items = wrapper === "conditional" ? (list ??= paths.method(plan, "list"))(item, config) : null;
    return items ?? onError(SEVERAL_ITEMS, found, config);
  }
  return { ...shared, find: paths.method(plan, "only"), fits: isOneItem, finish };
}

export function existsCell(paths: Paths, { path, subject, onError }: CellSpec): Cell {
  const plan = paths.plan(path);
  const fallback = fallbackFor(onError, subject, plan, SQL_TYPES.boolean);
  const finish: Cell["finish"] = (found, _, config) => fallback(NO_ITEM, found, config);
  return {
    plan,
    readsWhole: false,
    config: configFor(onError),
    find: paths.method(plan, "any"),
    fits: found => found !== null,
    finish,
  };
}
