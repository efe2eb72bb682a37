// One statement or a list of them, with what is worked out once for all of them together.
import type { Adapt } from "../adapt/adapter.js";
import { Reads } from "../plan/reads.js";
import { addReads } from "../plan/survey.js";
import type { Reader } from "../query/handle.js";
import { badOption } from "../query/options.js";
import { listOf, queryOf, type Query, type Statements } from "../query/query.js";
import { splitAtNames } from "./missing.js";
import { searchesFor, type Search } from "./search.js";

/** A document has one view, so a statement without `adapt` shares that of the others. */
function adaptOf(queries: readonly Query[]): Adapt | undefined {
  const [custom, another] = new Set(queries.map(({ adapt }) => adapt).filter(adapt => typeof adapt === "function"));
  if (another) badOption("Statements that are used together cannot have different adapt functions");
  return custom ?? (queries.some(({ adapt }) => adapt) || undefined);
}

export class Paths {
  readonly adapt: Adapt | undefined;
  /** The sum of the statements' limits. */
  readonly maxSteps: number;
  readonly searches: readonly Search[];
  readonly reads = new Reads();

  /** `creates` is for `set`. */
  constructor(
    readonly queries: readonly Query[],
    creates: boolean,
  ) {
    this.adapt = adaptOf(queries);
    this.maxSteps = queries.reduce((sum, { maxSteps = Infinity }) => sum + maxSteps, 0);
    this.searches = searchesFor(queries, creates);
    for (const query of queries) {
      this.reads.add(query.reads().outline());
      // `$.*.id` reads only the members that have an id, but sets it in the others too.
      if (creates) addReads({ ...query.plan(), existence: splitAtNames(query.plan()).before }, this.reads);
    }
  }

  /** For the scanner, which one statement on the interpreter is enough to rule out. */
  get reader(): Reader | undefined {
    const engines = this.queries.map(({ engine }) => engine);
    const engine = engines.find(({ name }) => name === "interpreter") ?? engines[0];
    return engine && { engine, reads: () => this.reads };
  }
}

/** A caller may write the list anew for each call, so it is known by its statements, one after another. */
class Lists {
  paths: Paths | undefined = undefined;
  readonly longer = new WeakMap<Query, Lists>();
}

const FINDING = /* @__PURE__ */ new Lists();
const CREATING = /* @__PURE__ */ new Lists();

export function pathsOf(statements: Statements, creates = false): Paths {
  const list = listOf(statements);
  let known = creates ? CREATING : FINDING;
  for (const statement of list) {
    const query = queryOf(statement);
    known = known.longer.get(query) ?? known.longer.set(query, new Lists()).get(query)!;
  }
  return (known.paths ??= new Paths(list.map(queryOf), creates));
}
