// The small pieces of code that several emitters use.
import type {
  Convert,
  FixedBound,
  Literal,
  Match,
  Member,
  Members,
  PlaceRule,
  RuntimeName,
  Spend,
} from "../src/plan/types.js";
import type { Site } from "../src/runtime/errors.js";
import { Decimal } from "../src/runtime/numbers/decimal.js";
import { allOf, anyOf, call, js, type Code } from "./code.js";
import type { StepInput, Scope, Sink } from "./scope.js";
import { braces, CONTINUE, declare, returns, run, when, type Block } from "./statements.js";
import type { Unit } from "./unit.js";

export const isArray = (unit: Unit, item: Code): Code => js`${unit.constant("isArray", js`Array.isArray`)}(${item})`;

export const isFault = (unit: Unit, result: Code): Code => js`${result} instanceof ${unit.runtime("Fault")}`;

export function zone(unit: Unit): Code {
  const [given, { defaultZone }] = [js`${unit.runtime("zoneOf")}(config)`, unit.plan.dialect];
  return defaultZone ? js`${given} ?? ${defaultZone}` : given;
}

/** A variable, on a route that trusts the config. */
export function variableValue(unit: Unit, name: string, keepsSet = false): Code {
  const value = js`config.variables[${name}]`;
  return keepsSet ? value : call(unit.runtime("listed"), value, ...budget(unit));
}

export function literal(unit: Unit, value: Literal): Code {
  return value instanceof Decimal
    ? unit.constant("number", call(unit.runtime("decimal"), value.toString()))
    : js`${value}`;
}

/** The value of `compute`, which is evaluated when a call first needs it. */
export const cached = (slot: number, compute: Code): Code =>
  js`cache[${slot}] === undefined ? (cache[${slot}] = ${compute}) : cache[${slot}]`;

export const budget = ({ plan }: Unit): Code[] => (plan.maxSteps === undefined ? [] : [js`budget`]);

export function spend(unit: Unit, name: Spend["call"], item: Code, site: Site, price?: Spend["price"]): Block {
  if (unit.plan.maxSteps === undefined) return undefined;
  const what = typeof price === "object" ? callConvert(unit, price, item) : (price ?? item);
  return run(call(unit.runtime(name), js`budget`, ...(name === "spendOne" ? [] : [what]), unit.site(site)));
}

export const matcher = (unit: Unit, { pattern, flags }: Pick<Match, "pattern" | "flags">): Code =>
  unit.constant("pattern", call(unit.runtime("regex"), pattern, flags));

export function fail(unit: Unit, sink: Sink, fault: () => Code, site: Site, item: Code): Block {
  return [sink.reports && run(call(unit.runtime("report"), js`config`, fault(), unit.site(site), item)), sink.failed];
}

/** What an item of the wrong shape does: it is skipped, unless the step is strict. */
export function miss({ strict, site }: Pick<Member, "strict" | "site">, fault: RuntimeName, input: StepInput): Block {
  const { unit } = input.scope;
  return strict ? fail(unit, input.sink, () => unit.runtime(fault), site, input.item.code) : input.skip();
}

export function callConvert(unit: Unit, step: Convert, item: Code): Code {
  const rest = step.args.map(arg => {
    if (arg.kind === "value") return arg.value;
    if (arg.kind === "function") return unit.runtime(arg.name);
    if (arg.kind === "template") return unit.constant("template", call(unit.runtime("sqlTemplate"), arg.text));
    if (arg.kind === "matcher") return matcher(unit, arg);
    return arg.kind === "zone" ? zone(unit) : unit.site(step.site);
  });
  return call(unit.runtime(step.call), item, ...rest);
}

export const fixedIndex = ({ offset, fromLast }: FixedBound, array: Code): Code =>
  fromLast ? js`${array}.length - ${1 - offset}` : js`${offset}`;

export function lacksIndex({ offset, fromLast }: FixedBound, array: Code): Code {
  return !fromLast && offset < 0 ? js`true` : js`${array}.length <= ${Math.abs(offset)}`;
}

/**
 * Whether an item that is not null has these members as its own, which is `owns` in runtime/items.ts with the
 * questions in another order. Where V8 knows the object's shape, the first line compiles to nothing, and is compiled
 * again if the prototype ever gains a key. So that it sees one shape, only reads with the same `owner` share a function.
 */
export function ownsMembers(unit: Unit, object: Code, keys: readonly string[], owner: unknown): Code {
  const write = (): Block => {
    const plain = unit.constant("objectPrototype", js`Object.prototype`);
    const isPlain = allOf(
      js`object instanceof Object`,
      ...keys.map(key => js`${key} in object`),
      js`${unit.constant("getPrototypeOf", js`Object.getPrototypeOf`)}(object) === ${plain}`,
    );
    const inheritsNone = allOf(js`isPlain`, ...keys.map(key => js`!(${key} in ${plain})`));
    const ownsEach = allOf(...keys.map(key => js`${unit.runtime("owns")}(object, ${key})`));
    return [declare(js`isPlain`, isPlain), returns(anyOf(inheritsNone, ownsEach))];
  };
  return call(unit.define(owner, JSON.stringify(keys), { role: "ownsMembers", params: js`object`, write }), object);
}

/** Notes where an item is, and goes on in the scope that knows that. */
export function locating(
  rule: PlaceRule,
  item: Code,
  key: Code | undefined,
  scope: Scope,
  rest: (scope: Scope) => Block,
): Block {
  const place = scope.names.next("place", true);
  return [declare(place, call(scope.unit.runtime(rule), scope.place, item, key)), rest({ ...scope, place })];
}

/** Loops over the values of an object in the order given. */
export function forEachValue(
  scope: Scope,
  object: Code,
  keyOrder: Members["keyOrder"],
  body: (value: Code, key: Code) => Block,
): Block {
  const [key, value] = [scope.names.next("key"), scope.names.next("member")];
  const rest = [declare(value, js`${object}[${key}]`), when(js`${value} === undefined`, CONTINUE), body(value, key)];
  if (keyOrder !== "ownKeys") return braces(js`for (const ${key} of ${scope.unit.runtime(keyOrder)}(${object}))`, rest);
  // V8 removes this form of the ownership test from a for-in loop, and allocates no list of keys.
  const skipInherited = when(js`!Object.prototype.hasOwnProperty.call(${object}, ${key})`, CONTINUE);
  return braces(js`for (const ${key} in ${object})`, [skipInherited, rest]);
}

export function forEachElement(
  { names }: Scope,
  array: Code,
  body: (element: Code, index: Code) => Block,
  role = "element",
): Block {
  const [i, element] = [names.next("i"), names.next(role)];
  const header = js`for (let ${i} = 0; ${i} < ${array}.length; ${i}++)`;
  return braces(header, [declare(element, js`${array}[${i}] ?? null`), body(element, i)]);
}
