// Steps: each is a few statements that guard, load or loop, followed by the statements for the next.
import type {
  Convert,
  Filter,
  KeyValue,
  Member,
  RuntimeName,
  Step,
  Unwrap,
  Members,
  Elements,
} from "../src/plan/types.js";
import { js, type Code } from "./code.js";
import { jumpIf } from "./predicate.js";
import { emitElsewhere, inlineLength } from "./remote.js";
import {
  callConvert,
  fail,
  forEachElement,
  forEachValue,
  checksType,
  isArray,
  kept,
  owns,
  spend,
  type Item,
  type Scope,
  type Sink,
} from "./scope.js";
import { emitIndex } from "./subscripts.js";

/** One step's place in a chain. */
export interface Place {
  readonly item: Item;
  readonly scope: Scope;
  readonly sink: Sink;
  /** Gives up on the item. */
  readonly skip: () => Code;
  /** The code for the remaining steps, here. */
  readonly next: (item: Item, scope?: Scope) => Code;
  /** The same as the body of a loop. */
  readonly nextInLoop: (item: Item, scope?: Scope) => Code;
}

export function emitSteps(steps: readonly Step[], item: Item, scope: Scope, sink: Sink, skip: () => Code): Code {
  const inline = inlineLength(steps);
  const from = (index: number, item: Item, scope: Scope, skip: () => Code): Code => {
    if (index === steps.length) return sink.accept(item, scope);
    if (index === inline) return emitElsewhere(steps.slice(inline), item, scope, sink);
    const step = steps[index]!;
    const following = index + 1 < inline ? steps[index + 1] : undefined;
    if (step.kind === "unwrap" && following?.kind === "member" && mayDecline(step, item, scope)) {
      // An array has no members, so the test for one can wait until the member is found missing.
      const otherwise = js`{
        if (Array.isArray(${item.code})) ${scope.decline!()}
        ${skip()}
      }`;
      return emitMember(following, item, scope, otherwise, value => from(index + 2, value, scope, skip));
    }
    return emitStep(step, {
      item,
      scope,
      sink,
      skip,
      next: (item, inner = scope) => from(index + 1, item, inner, skip),
      nextInLoop: (item, inner = scope) => from(index + 1, item, { ...inner, repeated: true }, () => js`continue;`),
    });
  };
  return from(0, item, scope, skip);
}

function emitStep(step: Step, place: Place): Code {
  switch (step.kind) {
    case "unwrap":
      return emitUnwrap(step, place);
    case "member":
      return emitMember(step, place.item, place.scope, miss(step, "NO_MEMBER", place), place.next);
    case "members":
      return emitMembers(step, place);
    case "elements":
      return emitElements(step, place);
    case "index":
      return emitIndex(step, place);
    case "filter":
      return emitFilter(step, place);
    case "keyvalue":
      return emitKeyValue(step, place);
    case "convert":
      return emitConvert(step, place);
    case "spend":
      return js`${spend(place.scope.unit, place.item.code, step.site, step.call)}
        ${place.next(place.item)}`;
    case "descend":
      throw new Error("A descent is never written inline");
  }
}

/** What an item of the wrong shape does: it is skipped, unless the step is strict. */
export function miss({ strict, site }: Pick<Member, "strict" | "site">, fault: RuntimeName, place: Place): Code {
  const { unit } = place.scope;
  return strict ? fail(unit, place.sink, () => unit.runtime(fault), site, place.item.code) : place.skip();
}

/** Whether an array is rare enough here to be left to the general route. */
const mayDecline = ({ usually }: Unwrap, item: Item, { decline }: Scope): boolean =>
  decline !== undefined && usually === "item" && !item.isMixed && !item.isNotArray;

function emitUnwrap(step: Unwrap, { item, scope, next, nextInLoop }: Place): Code {
  const { unit, decline } = scope;
  const { code, isMixed } = item;
  if (item.isNotArray) return next(item);
  if (decline && mayDecline(step, item, scope)) {
    return js`if (${scope.repeated ? js`${code} !== null && ` : undefined}${isArray(item, scope)}) ${decline()}
      ${next({ code, isNotArray: true })}`;
  }
  // Inside a loop, one stray scalar would send the whole document down the general route.
  if (decline && step.usually === "array" && !scope.repeated) {
    return js`if (!Array.isArray(${code})) ${decline()}
      ${forEachElement(unit, code, code => nextInLoop({ code }), decline())}`;
  }
  // One loop serves both shapes, so the steps after it are written once and no array is made for a lone item.
  const [many, i, element] = [unit.name("many"), unit.name("i"), unit.name("v")];
  return js`const ${many} = Array.isArray(${code});
    for (let ${i} = 0; ${i} < (${many} ? ${code}.length : 1); ${i}++) {
      const ${element} = ${many} ? ${code}[${i}] ?? null : ${code};
      ${nextInLoop({ code: element, isMixed })}
    }`;
}

function emitMember({ key }: Member, item: Item, { unit }: Scope, otherwise: Code, next: (item: Item) => Code): Code {
  const { code } = item;
  const value = unit.name("v");
  const unreadable = checksType(item, key) ? js`typeof ${code} !== "object" || ${code} === null` : js`${code} === null`;
  // One condition, because V8 forgets the object's shape where two branches meet.
  return js`let ${value};
    if (${unreadable} || (${value} = ${code}[${key}]) === undefined || !${owns(unit, code, key)}) ${otherwise}
    ${next({ code: value })}`;
}

function emitMembers(step: Members, place: Place): Code {
  const { unit } = place.scope;
  return js`if (!${unit.runtime("isJsonObject")}(${place.item.code})) ${miss(step, "NOT_AN_OBJECT", place)}
    ${forEachValue(unit, place.item.code, step.keyOrder, code => place.nextInLoop({ code, isMixed: true }))}`;
}

function emitElements(step: Elements, place: Place): Code {
  return js`if (!Array.isArray(${place.item.code})) ${miss(step, "NOT_AN_ARRAY", place)}
    ${forEachElement(place.scope.unit, place.item.code, code => place.nextInLoop({ code }))}`;
}

function emitFilter({ predicate }: Filter, { item, scope, skip, next }: Place): Code {
  return js`${jumpIf(predicate, { is: true, negated: true }, skip(), { ...scope, current: item })}
    ${next(item)}`;
}

function emitKeyValue({ slot, site }: KeyValue, place: Place): Code {
  const { unit } = place.scope;
  const { code } = place.item;
  const pairs = unit.name("pairs");
  const keysOf = unit.runtime(unit.plan.dialect.keyOrder);
  return js`if (!${unit.runtime("isJsonObject")}(${code})) ${miss({ strict: true, site }, "NOT_AN_OBJECT", place)}
    const ${pairs} = ${unit.runtime("pairsOf")}(${code}, ${keysOf}, ${kept(unit, slot)} ??= new Map());
    ${forEachElement(unit, pairs, code => place.nextInLoop({ code }))}`;
}

function emitConvert(step: Convert, { item, scope, sink, skip, next }: Place): Code {
  const { unit } = scope;
  const result = unit.name("v");
  const onFault = (): Code => (step.onFault === "skip" ? skip() : fail(unit, sink, () => result, step.site, item.code));
  return js`const ${result} = ${callConvert(unit, step, item.code)};
    ${step.onFault === "never" ? undefined : js`if (${result} instanceof ${unit.runtime("Fault")}) ${onFault()}`}
    ${next({ code: result })}`;
}
