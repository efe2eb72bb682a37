// One function for each method of a statement.
import { isQuiet } from "../src/plan/parts.js";
import type { Chain, MethodName, Predicate, RuntimeName, Step } from "../src/plan/types.js";
import { emitChain, emitExistence } from "./chain.js";
import { anyOf, commas, js, type Code } from "./code.js";
import { jumpIf, truthOf } from "./predicate.js";
import { config, owns, variableInput, type Item, type Scope } from "./scope.js";
import type { Unit } from "./unit.js";

/** The fast route holds each variable in a local and passes it on as an argument, so their number is bounded. */
const MAX_VARIABLES = 32;

type Body = (scope: Scope) => Code;

function loadVariables(unit: Unit, decline: () => Code): Code | undefined {
  if (unit.plan.variables.length === 0) return undefined;
  const loads = unit.plan.variables.map(name => {
    const local = variableInput(unit, name);
    return js`const ${local} = variables[${name}];
      if (${local} === undefined || !${owns(unit, js`variables`, name)}) ${decline()}`;
  });
  return js`const variables = config?.variables;
    if (variables === undefined || variables === null) ${decline()}
    ${loads}`;
}

type BodyName = Exclude<MethodName, "values">;

const generalScope = (unit: Unit): Scope => ({ unit, fast: false, repeated: false, depth: 0 });

export const defineGeneralMethod = (unit: Unit, name: BodyName, prefix = `${name}General`): Code =>
  unit.defineMethod(prefix, () => ({ body: BODIES[name](generalScope(unit)) }));

/** Writes the body for the fast route, and again for the general route if the first ever declines. */
function define(unit: Unit, name: BodyName, prefix: string = name): Code {
  const { plan } = unit;
  if (plan.maxSteps !== undefined || plan.variables.length > MAX_VARIABLES)
    return defineGeneralMethod(unit, name, prefix);

  let twin: Code | undefined;
  const decline = (): Code => {
    twin ??= unit.deferred ? unit.defer({ generalMethod: name }) : defineGeneralMethod(unit, name);
    return js`return ${twin}(doc, config);`;
  };
  return unit.defineMethod(prefix, () => {
    const opening = loadVariables(unit, decline);
    return { opening, body: BODIES[name]({ ...generalScope(unit), fast: true, decline }) };
  });
}

const finish = (unit: Unit, name: RuntimeName, value: Code, ...more: Code[]): Code =>
  js`return ${unit.runtime(name)}(${commas([value, config(unit), ...more])});`;

/** When items are asked for, `$ ? (...)` is as likely to be given an array of records as one record. */
function expectingRecords(chain: Chain): Chain {
  const [first, second, ...rest] = chain.steps;
  if (first?.kind !== "unwrap" || first.usually !== "item" || second?.kind !== "filter") return chain;
  return { ...chain, steps: [{ ...first, usually: "either" }, second, ...rest] };
}

const fansOut = (step: Step): boolean =>
  step.kind === "unwrap"
    ? step.usually === "array"
    : ["members", "elements", "descend", "keyvalue"].includes(step.kind);

function collecting(scope: Scope, done: RuntimeName, failed: RuntimeName, ...more: Code[]): Code {
  const { unit } = scope;
  const exhausted = finish(unit, done, js`items`, ...more);
  const chain = expectingRecords(unit.plan.items);
  const onFault = isQuiet(chain, scope.fast) ? js`` : finish(unit, failed, js`items`, ...more);
  const push = ({ code }: Item): Code => js`items.push(${code});`;
  // Where at most one item is usual, a literal of one costs less than growing an empty array.
  const begin = (item: Item, { repeated }: Scope): Code =>
    repeated
      ? js`if (items === undefined) items = [${item.code}];
else ${push(item)}`
      : js`items = [${item.code}];`;
  const many = chain.steps.some(fansOut);
  const [accept, wants] = [many ? push : begin, { pushedTo: many ? js`items` : js`items ??= []` }];
  return js`${many ? js`const items = [];` : js`let items;`}
    ${emitChain(chain, scope, { accept, wants, exhausted, failed: onFault, reports: true })}
    ${exhausted}`;
}

const all: Body = scope => collecting(scope, "listOf", "failedList");

const first: Body = scope => {
  const { unit } = scope;
  const chain = expectingRecords(unit.plan.items);
  if (isQuiet(chain, scope.fast)) {
    const exhausted = finish(unit, "firstOf", js`undefined`);
    const accept = ({ code }: Item): Code => js`return ${code};`;
    return js`${emitChain(chain, scope, { accept, wants: "the first", exhausted, failed: js``, reports: true })}
      ${exhausted}`;
  }
  // PostgreSQL evaluates the whole path, so a fault after the first item still counts.
  const exhausted = finish(unit, "firstOf", js`found`);
  const failed = finish(unit, "failedValue", js`${unit.runtime("firstOf")}(found, config)`);
  const accept = ({ code }: Item): Code => js`if (found === undefined) found = ${code};`;
  return js`let found;
    ${emitChain(chain, scope, { accept, exhausted, failed, reports: true })}
    ${exhausted}`;
};

const existsIn: Body = scope => {
  const { unit } = scope;
  return emitExistence(unit.plan.existence, scope, { failed: finish(unit, "failedValue", js`false`), reports: true });
};

const match: Body = scope => {
  const { unit } = scope;
  const { predicate, items } = unit.plan;
  if (!predicate) return collecting(scope, "matchOf", "failedMatch", unit.site(items.site));
  const { code, value } = truthOf(predicate, scope);
  return js`${code}
    return ${value};`;
};

const holds = (predicate: Predicate, scope: Scope): Code =>
  js`${jumpIf(predicate, { is: true, negated: true }, js`return false;`, scope)}
    return true;`;

const test: Body = scope => {
  const { unit } = scope;
  const { predicate, existence } = unit.plan;
  if (predicate) return holds(predicate, scope);
  return emitExistence(existence, scope, { failed: finish(unit, "failedValue", js`false`), reports: false });
};

const BODIES: Readonly<Record<BodyName, Body>> = { all, first, exists: existsIn, match, test };

const defineAll = (unit: Unit): Code => unit.once(unit.plan, "all", () => define(unit, "all"));

function defineExists(unit: Unit): Code {
  return unit.defineMethod("exists", () => {
    const one = define(unit, "exists", "existsIn");
    // Written out rather than called, so that V8 learns this statement's own documents.
    const ways = [js`doc[Symbol.iterator]`, js`doc[Symbol.asyncIterator]`, js`doc.next`];
    const body = js`if (typeof doc !== "object" || doc === null || Array.isArray(doc)) return ${one}(doc, config);
      const isStream = ${anyOf(ways.map(way => js`typeof ${way} === "function"`))} && doc.next !== Object.prototype.next;
      return isStream ? ${unit.runtime("answersOf")}(doc, ${one}, config) : ${one}(doc, config);`;
    return { body };
  });
}

/** Writes a method, and gives the name of its function. */
export function defineMethod(unit: Unit, name: MethodName): Code {
  switch (name) {
    case "all":
      return defineAll(unit);
    case "values":
      return unit.defineMethod(name, () => ({
        body: js`return ${unit.runtime("valuesOf")}(doc, ${defineAll(unit)}, config);`,
      }));
    case "exists":
      return defineExists(unit);
    default:
      return define(unit, name);
  }
}
