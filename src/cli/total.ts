// `--total`: a path's aggregates run over all the records. Each thread folds its batches, and the main one folds those.
import * as build from "../ast/build.js";
import { isAggregate } from "../ast/methods.js";
import type { Aggregate, MethodNode, Node, Path } from "../ast/nodes.js";
import { accessorsOf, isAccessor, isConst, nextOf } from "../ast/roles.js";
import { walk } from "../ast/walk.js";
import { withoutNext } from "../postgres/features.js";
import type { Moment } from "../runtime/datetime/moment.js";
import { DateTimeItem, momentOf } from "../runtime/datetime/value.js";
import { NOWHERE, SqlJsonPathError } from "../runtime/errors.js";
import { Fault } from "../runtime/fault.js";
import { doubleArithmetic, exactArithmetic, maximum, minimum } from "../runtime/index.js";
import { Decimal, decimal, type Numeric } from "../runtime/numbers/decimal.js";
import type { CompileOptions, SqlJsonPathStatement } from "../statement/types.js";
import { usage } from "./arguments.js";
import { compileExact } from "./statements.js";
import type { JobConfig } from "./variables.js";

/** One running value. It is `undefined` until a record gives something. */
interface Fold {
  readonly of: (record: unknown) => unknown;
  readonly combine: (a: unknown, b: unknown) => unknown;
}

/** The running values, in a form that one thread can send to another. */
export type Packed = readonly { readonly value?: unknown; readonly digits?: string; readonly moment?: Moment }[];

export const pack = (values: readonly unknown[]): Packed =>
  values.map(
    value =>
      ({
        digits: value instanceof Decimal ? String(value) : undefined,
        moment: value instanceof DateTimeItem ? momentOf(value) : undefined,
        value: value instanceof Decimal || value instanceof DateTimeItem ? undefined : value,
      }) as Packed[number],
  );

export const unpack = (packed: Packed): unknown[] =>
  packed.map(({ value, digits, moment }) => (digits ? decimal(digits) : moment ? new DateTimeItem(moment) : value));

/** Exact, so that the sum does not depend on where the batches end. */
const add = (a: unknown, b: unknown): unknown => exactArithmetic("+", a as Numeric, b as Numeric);

const rounded = (sum: unknown = 0): Numeric =>
  sum instanceof Decimal ? (sum.toInteger() ?? sum.toNumber()) : (sum as Numeric);

/** `$ ? (@.a > $.a.avg())` would need the total before the first record. */
function refuseInnerTotal(node: Node): void {
  if (isConst(node, "root") && accessorsOf(node).some(isAggregate))
    throw usage(
      "--total reads the records once, so a filter cannot use a total. For one record's aggregate, start it with @",
    );
}

export class Total {
  private readonly folds: Fold[] = [];
  /** For each aggregate: its result from the running values, if it has one. */
  private readonly results: ((values: readonly unknown[]) => unknown)[] = [];
  /** The rest of the path, with a variable in the place of each aggregate and all before it. */
  private readonly rest: SqlJsonPathStatement;

  /** `path` is changed. */
  constructor(
    private readonly path: Path,
    private readonly options: CompileOptions,
    private readonly config: JobConfig,
  ) {
    let readsRecord = false;
    walk(path, node => {
      const aggregate =
        isAccessor(node) || isConst(node, "current") ? undefined : accessorsOf(node).findLast(isAggregate);
      if (!aggregate) return void (readsRecord ||= isConst(node, "root"));
      const steps = [node, ...accessorsOf(node)];
      const variable = build.variable(`total ${this.results.length}`);
      this.results.push(this.fold(steps.slice(0, steps.indexOf(aggregate)).map(withoutNext), aggregate));
      const after = nextOf(aggregate);
      Object.assign(node, build.link(variable, build.anyArray(), ...(after ? [after] : [])));
      return false;
    });
    if (this.results.length === 0) throw usage("--total needs a path with an aggregate, such as '$.ms.sum()'");
    if (readsRecord) throw usage("With --total, $ can be used only before an aggregate, since there is no one record");
    this.rest = compileExact(path, options);
  }

  private fold(
    [head, ...steps]: readonly Node[],
    aggregate: MethodNode & { name: Aggregate },
  ): Total["results"][number] {
    const { name, args } = aggregate;
    for (const step of steps) walk(step, refuseInnerTotal);
    const perRecord = (method: Aggregate): Fold["of"] => {
      const root = build.link(head!, ...steps, build.method(method, method === name ? args : []));
      const { first } = compileExact(build.path(root, this.path), this.options);
      return record => first(record, this.config);
    };
    const slot = (of: Fold["of"], combine: Fold["combine"]): number => this.folds.push({ of, combine }) - 1;
    if (name === "min" || name === "max") {
      const extreme = name === "min" ? minimum : maximum;
      const best = slot(perRecord(name), (a, b) =>
        raised(extreme([a, b], this.config.timeZone ?? "UTC", NOWHERE), name, [a, b]),
      );
      return values => values[best];
    }
    if (name === "join") {
      const [count, join] = [perRecord("count"), perRecord(name)];
      const text = slot(
        record => (count(record) ? join(record) : undefined),
        (a, b) => `${a}${args[0]!.value}${b}`,
      );
      return values => values[text] ?? "";
    }
    const adding = (method: Aggregate): number => slot(perRecord(method), (a, b) => raised(add(a, b), name, [a, b]));
    const sum = adding(name === "count" ? name : "sum");
    if (name !== "avg") return values => rounded(values[sum]);
    const count = adding("count");
    return values =>
      values[count]
        ? raised(doubleArithmetic("/", rounded(values[sum]), values[count] as number), name, [])
        : undefined;
  }

  /** The running values for one record. */
  of(record: unknown): unknown[] {
    return this.folds.map(({ of }) => of(record));
  }

  combine(earlier: readonly unknown[], later: readonly unknown[]): unknown[] {
    return this.folds.map(({ combine }, i) => {
      const [a, b] = [earlier[i], later[i]];
      return a === undefined ? b : b === undefined ? a : combine(a, b);
    });
  }

  /** The path's items. */
  finish(values: readonly unknown[]): unknown[] {
    const totals = this.results.map((result, i) => [`total ${i}`, [result(values)].filter(one => one !== undefined)]);
    return this.rest.all(null, {
      ...this.config,
      variables: { ...this.config.variables, ...Object.fromEntries(totals) },
    });
  }
}

function raised(result: unknown, name: string, items: readonly unknown[]): unknown {
  if (result instanceof Fault) throw new SqlJsonPathError(result.code, result.explain(`.${name}()`, items));
  return result;
}
