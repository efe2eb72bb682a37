import { checkedVariables, type Run } from "../interpreter/frame.js";
import { routeFor } from "../plan/route.js";
import type { Chain, Plan, Route } from "../plan/types.js";
import { failedList, listOf } from "../runtime/results.js";
import { planOf } from "../statement/prepare.js";
import type { StatementConfig } from "../statement/types.js";
import { asItIs, callOn, perStatement, type AnyStatement, type Call } from "./call.js";
import { locatedAt, type Located, type Source } from "./place.js";
import { buildLocatedHead, buildLocatedStep, LocatingFrame } from "./steps.js";

/** Makes a result of an item and where it is. A default from the config is nowhere. */
type Finish<Result> = (item: unknown, source: Source | undefined) => Result;

/** Gives what `all` does, with each item finished. */
type Finder = <Result>(call: Call, finish: Finish<Result>, variables?: unknown[]) => Result[];

const keep: Run = (item, finish, frame) =>
  void frame.items.push((finish as Finish<unknown>)(item, (frame as LocatingFrame).source));

function finderOn(route: Route): Finder {
  const [chain, setting] = [route.body as Chain, { route, reports: true }];
  const steps = chain.steps.reduceRight((next, step) => buildLocatedStep(step, next, setting), keep);
  const start = buildLocatedHead(chain, steps, setting);
  return <Result>({ root, config }: Call, finish: Finish<Result>, variables?: unknown[]) => {
    const frame = new LocatingFrame(route, root, config, variables);
    const found = (frame.items = []) as Result[];
    // There is no `@` outside a filter, so `finish` can travel in its place.
    const items = (start(finish, frame) === null ? failedList : listOf)(found, config);
    return items === found ? found : items.map(item => finish(item, undefined));
  };
}

function finderFor(plan: Plan): Finder {
  const route = routeFor(plan, "all");
  const onGoodConfig = finderOn(route);
  if (!route.trustsConfig) return onGoodConfig;
  let onAnyConfig: Finder | undefined;
  return (call, finish) => {
    const variables = checkedVariables(plan, call.config);
    return variables
      ? onGoodConfig(call, finish, variables)
      : (onAnyConfig ??= finderOn(routeFor(plan, "all", false)))(call, finish);
  };
}

export const finderOf = perStatement(statement => finderFor(planOf(statement)));

/** The items that `all` gives, each with its location in the document. */
export function locate(statement: AnyStatement, doc: unknown, config?: StatementConfig): Located[] {
  const find = finderOf(statement);
  const call = callOn(statement, doc, config);
  const { result } = call;
  return find(call, result === asItIs ? locatedAt : (item, source) => locatedAt(source ? result(item) : item, source));
}
