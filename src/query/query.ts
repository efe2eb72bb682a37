// One compiled path. A statement, a table's cell and a rule each hold one, and every feature works from it.
import type { DialectName } from "../ast/dialects.js";
import type { Path } from "../ast/nodes.js";
import { parse } from "../ast/parse.js";
import { printPath } from "../ast/print.js";
import { ANYTHING, type Condition } from "../plan/conditions.js";
import { lower, type PlanOptions } from "../plan/lower.js";
import { has } from "../plan/parts.js";
import type { Reads } from "../plan/reads.js";
import { survey, type Survey } from "../plan/survey.js";
import { Effect, type InternalMethod, type Literal, type Method, type Plan } from "../plan/types.js";
import { isKnownZone } from "../runtime/datetime/zones.js";
import { defaultsOf, type Defaults } from "../runtime/defaults.js";
import { SqlJsonPathLimitError } from "../runtime/errors.js";
import { rootPlace } from "../runtime/places.js";
import { memoised } from "../runtime/regex/factory.js";
import { findVariable } from "../runtime/results.js";
import { optionOf, type Config, type Settings } from "../runtime/settings.js";
import { begin, type Call, type Setup } from "./call.js";
import { Engine } from "./engine.js";
import { handleOf, type Reader, type StoredSetup } from "./handle.js";
import { badOption, QUERY_OPTIONS, readOptions, type QueryOptions } from "./options.js";

/** The scalars that a path could have spelt. */
const isLiteral = (value: unknown): boolean =>
  value === null ||
  typeof value === "boolean" ||
  typeof value === "string" ||
  (Number.isFinite(value) && !Object.is(value, -0));

export class Query implements Setup, Reader {
  /** A tree goes through its text, so that both meet the same checks. */
  readonly source: string;
  readonly variables: readonly string[];
  readonly defaults: Defaults | undefined;
  /** Whether the code that runs it may have a limit that its options do not show. */
  hidesLimit = false;
  /** For a call with variables of its own, and for one without, in which the scalar defaults are literals. */
  private plans: readonly [general: Plan, bound: Plan] | undefined;
  private derived: Map<unknown, unknown> | undefined = undefined;

  /** `bind` gives the defaults, for the variables that the path turns out to use. */
  constructor(
    path: string | Path,
    readonly options: QueryOptions & Pick<PlanOptions, "keepsDigits" | "printsDigits">,
    readonly engine = new Engine("interpreter", undefined),
    bind: (names: readonly string[]) => Settings = () => options,
  ) {
    const { maxPathLength = Infinity } = options;
    this.source = typeof path === "string" ? path : printPath(path, options.functions);
    if (this.source.length > maxPathLength)
      throw new SqlJsonPathLimitError("54000", `The path is longer than ${maxPathLength} characters`);
    const tree = this.tree();
    const plan = this.lower(tree);
    this.variables = Object.freeze(plan.variables);
    this.defaults = defaultsOf(this.variables, bind(this.variables));
    this.plans = this.withBound(plan, tree);
  }

  get adapt(): Setup["adapt"] {
    return this.options.adapt;
  }

  get maxSteps(): number | undefined {
    return this.options.maxSteps;
  }

  /** A new one each time, since the caller may change it. */
  tree(): Path {
    return parse(this.source, { dialect: this.options.dialect.name, functions: this.options.functions });
  }

  private lower(tree: Path, more?: Partial<PlanOptions>): Plan {
    const { regex } = this.options;
    return lower(tree, this.source, { ...this.options, regex: regex && memoised(regex), ...more });
  }

  private withBound(plan: Plan, tree: Path): [Plan, Plan] {
    const literals = Object.entries(this.defaults?.variables ?? {}).filter(([, value]) => isLiteral(value));
    return [
      plan,
      literals.length === 0
        ? plan
        : this.lower(tree, { regex: plan.regex, literals: new Map(literals as [string, Literal][]) }),
    ];
  }

  plan(usesDefaults = false): Plan {
    if (!this.plans) {
      const tree = this.tree();
      this.plans = this.withBound(this.lower(tree), tree);
    }
    return this.plans[usesDefaults ? 1 : 0];
  }

  /** A plan in which every part of the path is there as it was written. */
  unoptimised(maxSteps = this.maxSteps): Plan {
    return this.lower(this.tree(), { regex: this.plan().regex, optimises: false, maxSteps });
  }

  /** Frees the plans, which are made again if they are needed. Most rules of a large set never run. */
  release(): void {
    this.plans = this.derived = undefined;
  }

  /** What `make` gives for this query, made once. */
  derive<Made>(make: (query: Query) => Made): Made {
    this.derived ??= new Map();
    return (this.derived.get(make) ?? this.derived.set(make, make(this)).get(make)) as Made;
  }

  /** `steps` takes the place of `maxSteps` as the budget. */
  begin(config: Config, steps?: number): Call {
    return begin(this, config, steps);
  }

  method(name: InternalMethod, usesDefaults: boolean): Method {
    const methods = this.derive(methodTables)[usesDefaults ? 1 : 0];
    return (methods[name] ??= this.engine.method(this.plan(usesDefaults), name, true));
  }

  run(name: InternalMethod, doc: unknown, call: Call): unknown {
    return this.method(name, call.usesDefaults)(doc, call);
  }

  reads(): Reads {
    return this.derive(readsOf);
  }

  /** Its conditions hold at most `maxValues` from lists. */
  survey(call: Call, maxValues = Infinity): Survey {
    const known = { variable: (name: string) => findVariable(call, name), timeZone: call.timeZone, room: maxValues };
    return survey(this.plan(call.usesDefaults), known);
  }

  /** The variables that the path uses, and the call lacks. */
  missing(call: Call): string[] {
    return this.variables.filter(name => findVariable(call, name) === undefined);
  }

  /** A document that does not meet this gives `false` or no item, and no error, so it need not be looked at. */
  screen(method: "test" | "all", call: Call, maxValues: number): Condition {
    const { items, predicate, maxSteps, regex } = this.plan(call.usesDefaults);
    const mayRaise =
      has(items, method === "all" ? Effect.Throws | Effect.Fails : Effect.Throws) ||
      maxSteps !== undefined ||
      this.hidesLimit ||
      this.missing(call).length > 0 ||
      regex !== undefined ||
      !isKnownZone(call.timeZone);
    // A predicate has an item for every document.
    return mayRaise || (method === "all" && predicate) ? ANYTHING : this.survey(call, maxValues).requires;
  }
}

const readsOf = (query: Query): Reads => survey(query.plan()).reads;
const methodTables = (): [general: Record<string, Method>, bound: Record<string, Method>] => [
  Object.create(null),
  Object.create(null),
];

/** A statement, which may have been precompiled without some of its methods. */
export interface AnyStatement {
  readonly source: string;
  readonly dialect: DialectName;
  readonly variables: readonly string[];
}

export type Statements = AnyStatement | readonly AnyStatement[];

export const listOf = (statements: Statements): readonly AnyStatement[] =>
  Array.isArray(statements) ? statements : [statements as AnyStatement];

/** For a statement whose code is elsewhere: in a precompiled module, or in another copy of the package. */
function queryFor({ source, dialect, engine }: AnyStatement & { engine?: string }, setup: StoredSetup): Query {
  const { defaults, maxSteps, regex, adapt } = setup;
  const options = readOptions(
    { dialect, maxSteps, regex, adapt, functions: optionOf(setup, "functions"), ...defaults },
    QUERY_OPTIONS,
  );
  const query = new Query(source, options, new Engine(engine === "interpreter" ? engine : "precompiled", undefined));
  query.hidesLimit = optionOf(setup, "hidesLimit") === true;
  const places = optionOf(setup, "places");
  if (places?.rootPlace === rootPlace) {
    const [general, bound] = query.derive(methodTables);
    [general.places, bound.places] = [places.general, places.bound];
  }
  return query;
}

/** Any other object is refused, since its text alone would not tell its limits and defaults. */
export function queryOf(statement: AnyStatement): Query {
  const handle = handleOf(statement);
  if (!handle?.setup || (handle.owner as AnyStatement).source !== statement.source)
    badOption("The first argument must be a statement, from compile(path), and not an object that wraps one");
  if (!(handle.reader instanceof Query)) handle.reader = queryFor(handle.owner as AnyStatement, handle.setup);
  return handle.reader as Query;
}

/** `undefined` for a copy or a wrapper, whose methods may do anything and so can only be called. */
export function readerOf(target: object): Reader | undefined {
  const handle = handleOf(target);
  if (handle?.owner !== target) return undefined;
  return handle.setup ? queryOf(target as AnyStatement) : handle.reader;
}
