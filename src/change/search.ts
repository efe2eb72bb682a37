// Finds the places that one path, or several that share a walk, would change.
import type { Dialect } from "../ast/dialects.js";
import { chainOf, fansOut, has } from "../plan/parts.js";
import { Effect, type Chain, type Method, type NameList, type Plan } from "../plan/types.js";
import type { Call } from "../query/call.js";
import type { Query } from "../query/query.js";
import { hasOwn } from "../runtime/own.js";
import type { Found } from "../runtime/places.js";
import type { Config } from "../runtime/settings.js";
import { isNaming, namesOf, placesToSet, splitAtNames, type Naming } from "./missing.js";

/** The plan with other items, whose routes are still to be made. */
const giving = (plan: Plan, items: Chain): Plan => ({ ...plan, items, routes: new Map() });

/** A plan whose wildcards see an error's causes, and do not go into bytes. It is slower, so most documents do without. */
function seeingHostObjects(plan: Plan): Plan {
  const keyOrder = `${plan.dialect.keyOrder}ToChange` as Dialect["keyOrder"];
  const { head, steps, site } = plan.items;
  const items = chainOf(
    head,
    steps.map(step => (hasOwn(step, "keyOrder") ? { ...step, keyOrder } : step)),
    site,
  );
  return giving({ ...plan, dialect: { ...plan.dialect, keyOrder } }, items);
}

export class Search {
  /** By whether the call uses the defaults, and whether the document has errors or bytes. */
  private readonly methods: (Method | undefined)[] = [undefined, undefined, undefined, undefined];

  /** `rewrite` changes what the query's plan finds, and `finish` what comes of that. `count` queries share the search. */
  constructor(
    readonly query: Query,
    private readonly count = 1,
    private readonly rewrite?: (plan: Plan) => Plan,
    private readonly finish?: ReturnType<typeof placesToSet>,
  ) {}

  get descends(): boolean {
    return this.query.plan().items.steps.some(({ kind }) => kind === "descend");
  }

  /** A default is not a match. One that hid an error would leave a document half changed without a word. */
  begin(config: Config): Call {
    const { maxSteps } = this.query;
    const call: { -readonly [Key in keyof Call]: Call[Key] } = this.query.begin(
      config,
      maxSteps && maxSteps * this.count,
    );
    call.defaultOnEmpty = call.defaultOnError = undefined;
    return call;
  }

  find(doc: unknown, call: Call, hasHostObjects = false): readonly Found[] {
    const slot = (call.usesDefaults ? 1 : 0) + (hasHostObjects ? 2 : 0);
    if (hasHostObjects && call.budget) call.budget.skipsBytes = true;
    const found = (this.methods[slot] ??= this.method(call.usesDefaults, hasHostObjects))(doc, call) as Found[];
    return this.finish ? this.finish(found, call.budget) : found;
  }

  private method(usesDefaults: boolean, hasHostObjects: boolean): Method {
    const { query, rewrite } = this;
    if (!rewrite && !hasHostObjects) return query.method("places", usesDefaults);
    const plan = rewrite?.(query.plan(usesDefaults)) ?? query.plan(usesDefaults);
    return query.engine.method(hasHostObjects ? seeingHostObjects(plan) : plan, "places", true);
  }
}

const lastStep = (plan: Plan): Naming => plan.items.steps.at(-1) as Naming;

/** The same text for paths that walk a document alike and then read different names, as `$.**.a` and `$.**.b` do. */
function walkOf(query: Query): string | undefined {
  const { items, lax, dialect, maxSteps } = query.plan();
  const last = items.steps.at(-1);
  const isShareable = isNaming(last) && items.steps.slice(0, -1).some(fansOut) && !has(items, Effect.Fails);
  const hasSettings =
    query.variables.length > 0 || query.defaults || query.options.functions || query.engine.name === "precompiled";
  if (!isShareable || hasSettings) return undefined;
  return [query.engine.name, lax, dialect.name, maxSteps, query.source.slice(0, last.site.start)].join();
}

function sharedSearch([query, ...others]: readonly Query[]): Search {
  if (others.length === 0) return new Search(query!);
  const keys = [...new Set([query!, ...others].flatMap(one => namesOf(lastStep(one.plan()))))];
  return new Search(query!, others.length + 1, plan => {
    const { head, steps, site } = plan.items;
    const list: NameList = { kind: "names", keys, strict: false, site: lastStep(plan).site };
    return giving(plan, chainOf(head, [...steps.slice(0, -1), list], site));
  });
}

/** With `creates`, they also give the members that are missing at the end of each path. */
export function searchesFor(queries: readonly Query[], creates: boolean): Search[] {
  const groups = new Map<unknown, Query[]>();
  const isCreating = (query: Query): boolean => creates && splitAtNames(query.plan()).ending.length > 0;
  for (const query of new Set(queries)) {
    const walk = isCreating(query) ? undefined : walkOf(query);
    const [other] = groups.get(walk) ?? [];
    // Functions cannot be part of the text.
    const isAlike = !other || (other.options.regex === query.options.regex && other.adapt === query.adapt);
    const key = walk !== undefined && isAlike ? walk : query;
    (groups.get(key) ?? groups.set(key, []).get(key)!).push(query);
  }
  return Array.from(groups.values(), group => {
    const query = group[0]!;
    if (!isCreating(query)) return sharedSearch(group);
    return new Search(query, 1, plan => giving(plan, splitAtNames(plan).before), placesToSet(query.plan()));
  });
}
