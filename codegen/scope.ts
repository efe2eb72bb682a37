// What the function being written can see, and how it calls another.
import { has } from "../src/plan/parts.js";
import { Effect, type Part, type Predicate, type Route } from "../src/plan/types.js";
import { optionOf } from "../src/runtime/settings.js";
import { call, commas, identifier, js, type Code } from "./code.js";
import type { Block } from "./statements.js";
import { Names, type InputName, type Unit } from "./unit.js";

/** An item in a variable, or as a literal. */
export interface Item {
  readonly code: Code;
  readonly isNotArray?: boolean | undefined;
  readonly isNotNull?: boolean | undefined;
  /** Under which key the step before found it, if that step went through a container. */
  readonly key?: Code | undefined;
}

/** Whether earlier tests have shown this of an item. */
export const isKnown = (item: Item, fact: "isNotArray" | "isNotNull"): boolean => optionOf(item, fact) === true;

export interface Scope {
  readonly unit: Unit;
  readonly route: Route;
  readonly names: Names;
  readonly current: Item;
  readonly last: Code;
  /** Where the item is, in a chain that has `locate` steps. */
  readonly place: Code;
  /** Whether this is a general route, which assumes nothing about where the arrays are. */
  readonly isGeneral: boolean;
  /** Starts the function over on its general route, if it has one. */
  readonly restart: (() => Block) | undefined;
  /** How many chains this one is written inside of, within its function. */
  readonly depth: number;
}

/** What becomes of a chain's items. */
export interface Sink {
  /** `stop` is given in a callback, where it has to take the place of `stopped`. */
  readonly accept: (item: Item, scope: Scope, stop?: Block) => Block;
  /** Leaves because `accept` needs no more items, if it ever does that. */
  readonly stopped?: Block | undefined;
  /** Leaves after a fault. */
  readonly failed: Block;
  /** Whether a fault goes to the caller. Inside a predicate it only means unknown. */
  readonly reports: boolean;
  /** Leaves when there are no more items, if that can be done with one statement. */
  readonly exhausted?: Block | undefined;
  /** Set when `accept` only adds to this list, which another function can then do without a callback. */
  readonly pushesTo?: Code | undefined;
}

/** A sink with every field as its own, so that none is read from a polluted `Object.prototype`. */
export const completed = (sink: Sink): Sink => ({
  stopped: undefined,
  exhausted: undefined,
  pushesTo: undefined,
  ...sink,
});

/** What the code for one step is given. */
export interface StepInput {
  readonly item: Item;
  readonly scope: Scope;
  readonly sink: Sink;
  /** Gives up on the item. */
  readonly skip: () => Block;
  /** The code for the remaining steps, here. */
  readonly next: (item: Item, scope?: Scope) => Block;
  /** The same as the body of a loop. */
  readonly nextInLoop: (item: Item, scope?: Scope) => Block;
}

export function newScope(unit: Unit, route: Route, isGeneral: boolean): Scope {
  return {
    unit,
    route,
    names: new Names(),
    current: { code: js`current` },
    last: js`last`,
    place: js`place`,
    isGeneral,
    restart: undefined,
    depth: 0,
  };
}

function inputsOf(part: Part, { plan }: Route, reports: boolean): InputName[] {
  const inputs: InputName[] = [];
  if (has(part, Effect.Current)) inputs.push("current");
  if (has(part, Effect.Last)) inputs.push("last");
  if (has(part, Effect.Place)) inputs.push("place");
  if (has(part, Effect.Root)) inputs.push("doc");
  if (has(part, Effect.Config) || reports) inputs.push("config");
  if (has(part, Effect.Cache)) inputs.push("cache");
  if (plan.maxSteps !== undefined) inputs.push("budget");
  return inputs;
}

interface Outline {
  readonly role: string;
  /** Parameters before the part's inputs. */
  readonly params?: readonly Code[];
  readonly reports?: boolean;
  /** Unless given, the function is a general route if its caller is. */
  readonly isGeneral?: boolean;
  /** Set where the usual route leaves for a general one that evaluates this predicate. */
  readonly fallbackFor?: Predicate;
  readonly write: (scope: Scope, self: Invoke) => Block;
}

export type Invoke = (from: Scope, ...args: Code[]) => Code;

/** Writes a part as a function of its own, which is given whatever the part reads. */
export function outline(part: Part, scope: Scope, options: Outline): Invoke {
  const defaults = { params: [], reports: false, isGeneral: scope.isGeneral, fallbackFor: undefined };
  const { role, params, reports, isGeneral, fallbackFor: predicate, write } = { ...defaults, ...options };
  const { route } = scope;
  const current: Item = { ...(has(part, Effect.Current) && !isGeneral && scope.current), code: js`current` };
  const inputs = inputsOf(part, route, reports);
  const argument = (input: InputName, from: Scope): Code =>
    input === "current" ? from.current.code : input === "last" || input === "place" ? from[input] : identifier(input);
  const calling =
    (name: Code): Invoke =>
    (from, ...args) =>
      call(name, ...args, ...inputs.map(input => argument(input, from)));
  return calling(
    scope.unit.define(
      part,
      `${role} ${reports} ${isGeneral} ${isKnown(current, "isNotArray")} ${isKnown(current, "isNotNull")}`,
      {
        role,
        params: commas([...params, ...inputs.map(identifier)]),
        write: (unit, name) => write({ ...newScope(unit, route, isGeneral), current }, calling(name)),
        purpose: predicate && { route, predicate, inputs },
      },
    ),
  );
}
