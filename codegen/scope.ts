// What the code being written can see, and the small pieces of code that every emitter uses.
import { has } from "../src/plan/parts.js";
import { Effect, type Convert, type Literal, type Members, type Part, type Spend } from "../src/plan/types.js";
import type { Site } from "../src/runtime/errors.js";
import { Decimal } from "../src/runtime/numbers/decimal.js";
import { commas, js, type Code } from "./code.js";
import type { Callable, Unit } from "./unit.js";

/** An item in a variable or as a literal, with what earlier tests have shown about it. */
export interface Item {
  readonly code: Code;
  readonly isNotArray?: boolean | undefined;
  /** From `.*` or `.**`, and so as likely a scalar as an object. */
  readonly isMixed?: boolean | undefined;
}

export interface Scope {
  readonly unit: Unit;
  readonly current?: Item | undefined;
  readonly last?: Code | undefined;
  /** On the fast route every variable is known to be there, and simple predicates are written inline. */
  readonly fast: boolean;
  /** Leaves for the general route, which starts over. Evaluation has no effects, so that is safe at any point. */
  readonly decline?: (() => Code) | undefined;
  /** Whether this code can run many times in one call. */
  readonly repeated: boolean;
  /** How many chains this one is written inside of, within its function. */
  readonly depth: number;
}

/** What becomes of a chain's items. */
export interface Sink {
  readonly accept: (item: Item, scope: Scope) => Code;
  /** Leaves after a fault. */
  readonly failed: Code;
  /** Whether a fault goes to the caller. Inside a predicate it only means unknown. */
  readonly reports: boolean;
  /** Leaves when there are no more items, if that can be done with one statement. */
  readonly exhausted?: Code | undefined;
  /** Lets items that are found in another function be handed over cheaply. */
  readonly wants?: "the first" | "any" | { readonly pushedTo: Code };
}

export const doc = (unit: Unit): Code => unit.input("doc", () => js`doc`);
export const config = (unit: Unit): Code => unit.input("config", () => js`config`);
export const variableInput = (unit: Unit, name: string): Code => unit.input(`$${name}`, () => unit.name("variable"));

function shared(unit: Unit, name: Code, value: () => Code): Code {
  return unit.input(
    name.text,
    () => name,
    () => js`const ${name} = ${value()};`,
  );
}

export function zone(unit: Unit): Code {
  const { defaultZone } = unit.plan.dialect;
  return shared(unit, js`zone`, () => js`${config(unit)}?.timeZone ?? ${defaultZone ?? js`undefined`}`);
}

/** Where a call keeps what it evaluates only once. */
export function kept(unit: Unit, slot: number): Code {
  return js`${shared(unit, js`kept`, () => js`[]`)}[${slot}]`;
}

export function budget(unit: Unit): Code | undefined {
  const { maxSteps } = unit.plan;
  return maxSteps === undefined ? undefined : shared(unit, js`budget`, () => js`{ left: ${maxSteps} }`);
}

export function spend(unit: Unit, item: Code, site: Site, call: Spend["call"] = "spend"): Code | undefined {
  const left = budget(unit);
  return left && js`${unit.runtime(call)}(${left}, ${item}, ${unit.site(site)});`;
}

export function literal(unit: Unit, value: Literal): Code {
  if (!(value instanceof Decimal)) return js`${value}`;
  return unit.constant("number", js`${unit.runtime("decimal")}(${value.toString()})`);
}

export function fail(unit: Unit, sink: Sink, fault: () => Code, site: Site, item: Code): Code {
  if (!sink.reports) return sink.failed;
  return js`{
    ${unit.runtime("report")}(${config(unit)}, ${fault()}, ${unit.site(site)}, ${item});
    ${sink.failed}
  }`;
}

export function callConvert(unit: Unit, { call, args, site }: Convert, item: Code): Code {
  const rest = args.map(arg => {
    if (arg.kind === "value") return js`${arg.value}`;
    if (arg.kind === "function") return unit.runtime(arg.name);
    if (arg.kind === "template") return unit.constant("template", js`${unit.runtime("sqlTemplate")}(${arg.text})`);
    return arg.kind === "zone" ? zone(unit) : unit.site(site);
  });
  return js`${unit.runtime(call)}(${commas([item, ...rest])})`;
}

/**
 * For an item that is not null. In a loop items tend to have one shape, and then V8 compiles the look at `length`,
 * and with it the whole test, to nothing.
 */
export const isArray = ({ code, isMixed }: Item, { repeated }: Scope): Code =>
  repeated && !isMixed ? js`(${code}.length !== undefined && Array.isArray(${code}))` : js`Array.isArray(${code})`;

/** Reading these from a function throws. */
const POISONED_KEYS = ["caller", "arguments"];

/**
 * Whether to ask `typeof` before reading a member. It is the dearest part of a read, and `owns` rules out what is
 * not an object anyway, so it is worth asking only where scalars are common.
 */
export const checksType = (item: Item, key: string): boolean => item.isMixed === true || POISONED_KEYS.includes(key);

/**
 * Given that `object[key]` is there, whether it is a member. Where V8 knows the object's shape, the first half
 * compiles to nothing, and is compiled again if the prototype ever gains the key.
 */
export function owns(unit: Unit, object: Code, key: string): Code {
  const prototypeOf = unit.constant("protoOf", js`Object.getPrototypeOf`);
  const plain = unit.constant("plain", js`Object.prototype`);
  return js`(${prototypeOf}(${object}) === ${plain} && !(${key} in ${plain}) || ${unit.runtime("owns")}(${object}, ${key}))`;
}

/** Loops over the values of an object in the order given. */
export function forEachValue(
  unit: Unit,
  object: Code,
  keyOrder: Members["keyOrder"],
  body: (value: Code) => Code,
): Code {
  const [key, value] = [unit.name("key"), unit.name("v")];
  // V8 removes this form of the ownership test from a for-in loop, and allocates no list of keys.
  const loop =
    keyOrder === "ownKeys"
      ? js`for (const ${key} in ${object}) {
          if (!Object.prototype.hasOwnProperty.call(${object}, ${key})) continue;`
      : js`for (const ${key} of ${unit.runtime(keyOrder)}(${object})) {`;
  return js`${loop}
    const ${value} = ${object}[${key}];
    if (${value} === undefined) continue;
    ${body(value)}
  }`;
}

/** An `undefined` element is null; leaving it to the general route, if there is one, makes a tighter loop. */
export function forEachElement(unit: Unit, array: Code, body: (element: Code) => Code, decline?: Code): Code {
  const [i, element] = [unit.name("i"), unit.name("v")];
  return js`for (let ${i} = 0; ${i} < ${array}.length; ${i}++) {
    const ${element} = ${array}[${i}]${decline ? js`;\nif (${element} === undefined) ${decline}` : js` ?? null;`}
    ${body(element)}
  }`;
}

export type Outlined = (from: Scope, ...args: Code[]) => Code;

/** Writes a part as a function of its own, which is given `@` and `last` if the part reads them. */
export function outline(
  prefix: string,
  part: Part,
  scope: Scope,
  params: readonly Code[],
  write: (inner: Scope, self: Callable) => Code,
): Outlined {
  const { unit, fast, repeated } = scope;
  const current = has(part, Effect.Current) ? js`current` : undefined;
  const last = has(part, Effect.Last) ? js`last` : undefined;
  const context = [current, last].filter(name => name !== undefined);
  const inner: Scope = { unit, fast, repeated, current: current && { code: current }, last, depth: 0 };
  const call = unit.define(prefix, [...params, ...context], self =>
    write(inner, (...args) => self(...args, ...context)),
  );
  return (from, ...args) => call(...args, ...(current ? [from.current!.code] : []), ...(last ? [from.last!] : []));
}
