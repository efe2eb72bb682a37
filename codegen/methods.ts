// One function for each method of a statement.
import { fansOut, has } from "../src/plan/parts.js";
import { routeFor, type DocumentMethod } from "../src/plan/route.js";
import {
  Effect,
  isInternal,
  type Chain,
  type InternalMethod,
  type StatementMethod,
  type RuntimeName,
} from "../src/plan/types.js";
import { hasOwn } from "../src/runtime/own.js";
import { emitChain, emitExistence, emitItems, emitSingle } from "./chain.js";
import { anyOf, call, commas, js, type Code } from "./code.js";
import { inlineLength } from "./outlined-steps.js";
import { ownsMembers } from "./pieces.js";
import { emitPredicate } from "./predicate.js";
import { newScope, type Item, type Scope, type Sink } from "./scope.js";
import { declare, declareLet, returns, run, when, type Block } from "./statements.js";
import type { Unit } from "./unit.js";

const VARIABLES_PER_TEST = 8;

const result = ({ unit }: Scope, name: RuntimeName, value: Code, ...more: Code[]): Code =>
  call(unit.runtime(name), value, js`config`, ...more);

function collecting(chain: Chain, scope: Scope, done: RuntimeName, failing: RuntimeName, ...more: Code[]): Block {
  const items = js`items`;
  const exhausted = returns(result(scope, done, items, ...more));
  const failed = has(chain, Effect.Fails) && returns(result(scope, failing, items, ...more));
  const push = ({ code }: Item): Block => run(js`items.push(${code})`);
  if (chain.steps.some(fansOut)) {
    const sink = { accept: push, pushesTo: items, exhausted, failed, reports: true };
    return [declare(items, js`[]`), emitChain(chain, scope, sink), exhausted];
  }
  // Where at most one item is usual, a literal of one costs less than growing an empty array.
  const accept = (item: Item): Block => when(js`items === undefined`, run(js`items = [${item.code}]`), push(item));
  const sink = { accept, pushesTo: js`items ??= []`, exhausted, failed, reports: true };
  return [declareLet(items), emitChain(chain, scope, sink), exhausted];
}

function first(chain: Chain, scope: Scope): Block {
  if (chain.stopsEarly && inlineLength(chain.steps) === chain.steps.length) {
    const exhausted = returns(js`${scope.unit.runtime("onEmpty")}(config)`);
    const accept = ({ code }: Item): Block => returns(code);
    return [emitChain(chain, scope, { accept, exhausted, failed: [], reports: false }), exhausted];
  }
  // PostgreSQL evaluates the whole path, so a fault after the first item still counts.
  const found = result(scope, "firstOf", js`found`);
  const [exhausted, failed] = [
    returns(found),
    has(chain, Effect.Fails) && returns(result(scope, "failedValue", found)),
  ];
  const accept: Sink["accept"] = ({ code }, _, stop) => when(js`found === undefined`, [run(js`found = ${code}`), stop]);
  const sink = { accept, stopped: chain.stopsEarly && exhausted, exhausted, failed, reports: true };
  return [declareLet(js`found`), emitChain(chain, scope, sink), exhausted];
}

const existence = (chain: Chain, scope: Scope, reports: boolean): Block =>
  emitExistence(chain, scope, {
    failed: has(chain, Effect.Fails) && returns(result(scope, "failedValue", js`false`)),
    reports,
  });

function only(chain: Chain, scope: Scope): Block {
  const { code, item } = emitSingle(chain, scope, { failed: returns(scope.unit.runtime("SEVERAL")), reports: true });
  return [code, returns(item)];
}

const BODIES: Readonly<Record<DocumentMethod, (chain: Chain, scope: Scope) => Block>> = {
  all: (chain, scope) => collecting(chain, scope, "listOf", "failedList"),
  match: (chain, scope) => collecting(chain, scope, "matchOf", "failedMatch", scope.unit.site(chain.site)),
  first,
  exists: (chain, scope) => existence(chain, scope, true),
  test: (chain, scope) => existence(chain, scope, false),
  keeps: (chain, scope) => existence(chain, scope, false),
  places: (chain, scope) =>
    BODIES.all(chain, { ...scope, place: call(scope.unit.runtime("rootPlace"), undefined, js`doc`) }),
  list: (chain, scope) => emitItems(chain, scope, true),
  only,
  any: (chain, scope) => emitExistence(chain, scope, { failed: returns(null), reports: true }),
};

/** The body of the function that tells whether a route can trust the config. */
function emitConfigCheck(unit: Unit): Block {
  const { variables, usesZone } = unit.plan;
  const lacksAny = (names: readonly string[]): Code =>
    anyOf(
      ...names.map(name => js`variables[${name}] === undefined`),
      js`!${ownsMembers(unit, js`variables`, names, variables)}`,
    );
  // The other route knows what to make of a polluted prototype.
  const tests = [js`variables === Object.prototype.variables || variables === undefined || variables === null`];
  for (let i = 0; i < variables.length; i += VARIABLES_PER_TEST)
    tests.push(lacksAny(variables.slice(i, i + VARIABLES_PER_TEST)));
  return [
    variables.length > 0 && [
      when(js`config === undefined || config === null`, returns(false)),
      declare(js`variables`, js`config.variables`),
      tests.map(test => when(test, returns(false))),
    ],
    returns(usesZone ? call(unit.runtime("isKnownZone"), js`${unit.runtime("zoneOf")}(config)`) : true),
  ];
}

/** A method begins on the usual route. It starts over on the general one for an unusual shape or config. */
type Variant = "usual" | "any shape" | "any config";

function emitMethod(unit: Unit, method: DocumentMethod, variant: Variant): Block {
  const { plan } = unit;
  const route = routeFor(plan, method, variant !== "any config");
  const { body, emptyCache } = route;
  const startOver = (as: Variant): Block => returns(call(defineVariant(unit, method, as), js`doc`, js`config`));
  const sharesBudget = plan.maxSteps !== undefined && isInternal(method);
  // Steps count once, as they do on the interpreter, which never starts over.
  const refund = sharesBudget && run(js`budget.left = stepsAtStart`);
  const scope = {
    ...newScope(unit, route, variant !== "usual"),
    restart: variant === "usual" ? () => [refund, startOver("any shape")] : undefined,
  };
  const isComplete = (): Code =>
    unit.define(plan, "config", { role: "isComplete", params: js`config`, write: emitConfigCheck });
  return [
    variant === "usual" && route.trustsConfig && when(js`!${isComplete()}(config)`, startOver("any config")),
    has(body, Effect.Cache) && declare(js`cache`, js`[${commas(emptyCache)}]`),
    plan.maxSteps !== undefined &&
      declare(js`budget`, sharesBudget ? js`config.budget` : js`{ left: ${plan.maxSteps} }`),
    sharesBudget && declare(js`stepsAtStart`, js`budget.left`),
    hasOwn(body, "head") ? BODIES[method](body, scope) : emitPredicate(body, scope),
  ];
}

function defineVariant(unit: Unit, method: DocumentMethod, variant: Variant): Code {
  return unit.define(method, variant, {
    role:
      variant === "usual"
        ? method === "exists"
          ? "existsIn"
          : method
        : `${method}${variant === "any shape" ? "General" : "Checked"}`,
    params: variant === "usual" ? js`doc = null, config` : js`doc, config`,
    write: unit => emitMethod(unit, method, variant),
    purpose: variant === "usual" ? undefined : { method },
  });
}

function emitExists(unit: Unit): Block {
  const existsIn = defineVariant(unit, "exists", "usual");
  // Where V8 knows the document's shape, these three compile to nothing.
  const mayIterate = anyOf(
    ...[js`doc.next`, js`doc[Symbol.iterator]`, js`doc[Symbol.asyncIterator]`].map(way => js`${way} !== undefined`),
  );
  return [
    when(js`doc === undefined || doc === null`, returns(js`${existsIn}(null, config)`)),
    declare(js`mayIterate`, mayIterate),
    when(
      js`mayIterate && ${unit.runtime("isStream")}(doc)`,
      returns(js`${unit.runtime("answersOf")}(doc, ${existsIn}, config)`),
    ),
    returns(js`${existsIn}(doc, config)`),
  ];
}

const emitValues = (unit: Unit): Block =>
  returns(js`${unit.runtime("valuesOf")}(doc, ${defineMethod(unit, "all")}, config)`);

/** Defines a method, and gives the name of its function. */
export function defineMethod(unit: Unit, name: StatementMethod | InternalMethod): Code {
  if (name !== "values" && name !== "exists") return defineVariant(unit, name, "usual");
  return unit.define(name, "stream", {
    role: name,
    params: js`doc, config`,
    write: name === "values" ? emitValues : emitExists,
  });
}
