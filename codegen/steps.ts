// Steps: each is a few statements that guard, load or loop, followed by the statements for the next.
import type {
  Convert,
  Elements,
  FunctionCall,
  KeyValue,
  Member,
  Members,
  NameList,
  Step,
  Unwrap,
} from "../src/plan/types.js";
import { optionOf } from "../src/runtime/settings.js";
import { emitSingle } from "./chain.js";
import { allOf, anyOf, call, commas, either, js, type Code } from "./code.js";
import { emitOutlined, inlineLength } from "./outlined-steps.js";
import {
  callConvert,
  fail,
  forEachElement,
  forEachValue,
  isArray,
  isFault,
  locating,
  miss,
  ownsMembers,
  spend,
} from "./pieces.js";
import { isFalse } from "./predicate.js";
import { isKnown, type Item, type StepInput, type Scope, type Sink } from "./scope.js";
import { braces, CONTINUE, declare, declareLet, run, when, type Block } from "./statements.js";
import { emitIndex } from "./subscripts.js";

const assumesUsual = (step: Unwrap, { restart }: Scope): boolean =>
  step.mayAssumeUsual === true && restart !== undefined;

export function emitSteps(steps: readonly Step[], item: Item, scope: Scope, sink: Sink, skip: () => Block): Block {
  const inline = inlineLength(steps);
  const from = (index: number, item: Item, scope: Scope, skip: () => Block): Block => {
    if (index === steps.length) return sink.accept(item, scope);
    if (index === inline) return emitOutlined(steps.slice(inline), item, scope, sink);
    const step = steps[index]!;
    const following = index + 1 < inline ? steps[index + 1] : undefined;
    const isLone =
      step.kind === "unwrap" && step.usually === "item" && assumesUsual(step, scope) && !isKnown(item, "isNotArray");
    const member = isLone && following?.kind === "member" && following;
    const after = index + (member ? 2 : 1);
    const next: StepInput["next"] = (item, inner = scope) => from(after, item, inner, skip);
    const nextInLoop: StepInput["next"] = (item, inner = scope) => from(after, item, inner, () => CONTINUE);
    const input = { item, scope, sink, skip, next, nextInLoop };
    return member ? emitMember(member, input, true) : emitStep(step, input);
  };
  return from(0, item, scope, skip);
}

function emitStep(step: Step, input: StepInput): Block {
  const { item, scope, next } = input;
  switch (step.kind) {
    case "unwrap":
      return emitUnwrap(step, input);
    case "member":
      return emitMember(step, input);
    case "names":
      return emitNameList(step, input);
    case "members":
      return emitMembers(step, input);
    case "elements":
      return emitElements(step, input);
    case "index":
      return emitIndex(step, input);
    case "filter":
      return [when(isFalse(step.predicate, { ...scope, current: item }), input.skip()), next(item)];
    case "keyvalue":
      return emitKeyValue(step, input);
    case "convert":
      return emitConvert(step, input);
    case "call":
      return emitCall(step, input);
    case "spend":
      return [spend(scope.unit, step.call, item.code, step.site, step.price), next(item)];
    case "locate": {
      const key = step.name === undefined ? optionOf(item, "key") : js`${step.name}`;
      if (!key && step.call === "innerPlace") return next(item);
      return locating(step.call, item.code, key, scope, inner => next({ ...item, key: undefined }, inner));
    }
    case "found":
      return next({ code: scope.place });
    case "descend":
      throw new Error("A descent is never written inline");
  }
}

/**
 * The loop of `[*] ? (...)`, which leaves nulls and arrays to the general route. The elements tend to have one shape,
 * and V8 then compiles the look at `length`, and with it the test for an array, to nothing.
 */
function emitRecords(array: Code, { scope, nextInLoop }: StepInput): Block {
  const [i, code] = [scope.names.next("i"), scope.names.next("element")];
  const isNested = allOf(js`${code}.length !== undefined`, isArray(scope.unit, code));
  return braces(js`for (let ${i} = 0; ${i} < ${array}.length; ${i}++)`, [
    declare(code, js`${array}[${i}]`),
    when(anyOf(js`${code} === undefined`, js`${code} === null`, isNested), scope.restart!()),
    nextInLoop({ code, isNotArray: true, isNotNull: true, key: i }),
  ]);
}

function emitUnwrap(step: Unwrap, input: StepInput): Block {
  const { item, scope, next, nextInLoop } = input;
  const { unit, names } = scope;
  const { code } = item;
  if (isKnown(item, "isNotArray")) return next(item);
  if (assumesUsual(step, scope)) {
    const restart = scope.restart!();
    if (step.usually === "item") return [when(isArray(unit, code), restart), next({ code, isNotArray: true })];
    const loop = step.feedsFilter
      ? emitRecords(code, input)
      : forEachElement(scope, code, (code, key) => nextInLoop({ code, key }));
    return [when(js`!${isArray(unit, code)}`, restart), loop];
  }
  // One loop serves both shapes, so the steps after it are written once and no array is made for a lone item.
  const [isMany, i, element] = [names.next("isMany"), names.next("i"), names.next("element")];
  return [
    declare(isMany, isArray(unit, code)),
    braces(js`for (let ${i} = 0; ${i} < ${either(isMany, js`${code}.length`, 1)}; ${i}++)`, [
      declare(element, either(isMany, js`${code}[${i}] ?? null`, code)),
      nextInLoop({ code: element, key: either(isMany, i, undefined) }),
    ]),
  ];
}

/** `mayBeArray` is set after an unwrapping that was left out: an array has no members, so the test for one can wait. */
function emitMember(step: Member, input: StepInput, mayBeArray = false): Block {
  const { item, scope } = input;
  const { unit, names, isGeneral } = scope;
  const [object, value] = [item.code, names.next("member")];
  const missing = miss(step, "NO_MEMBER", input);
  const isOwn = ownsMembers(unit, object, [step.key], isGeneral || step);
  // A test for null of its own is faster than `?.`, but would mean writing the report of a fault twice.
  const isOptional = !step.checksType && !isKnown(item, "isNotNull") && step.strict && input.sink.reports;
  return [
    !isOptional &&
      (step.checksType || !isKnown(item, "isNotNull")) &&
      when(anyOf(step.checksType && js`typeof ${object} !== "object"`, js`${object} === null`), missing),
    declare(value, isOptional ? js`${object}?.[${step.key}]` : js`${object}[${step.key}]`),
    when(anyOf(js`${value} === undefined`, js`!${isOwn}`), [
      mayBeArray && when(isArray(unit, object), scope.restart!()),
      missing,
    ]),
    input.next({ code: value }),
  ];
}

function emitNameList(step: NameList, input: StepInput): Block {
  const { scope, item } = input;
  const { unit, names } = scope;
  const [key, value] = [names.next("key"), names.next("member")];
  const missing = (skip: StepInput["skip"]): Block => miss(step, "NO_LISTED_MEMBER", { ...input, skip });
  return [
    when(js`typeof ${item.code} !== "object" || ${item.code} === null`, missing(input.skip)),
    braces(js`for (const ${key} of ${unit.constant("names", js`[${commas(step.keys)}]`)})`, [
      declare(value, js`${item.code}[${key}]`),
      when(
        js`${value} === undefined || !${unit.runtime("owns")}(${item.code}, ${key})`,
        missing(() => CONTINUE),
      ),
      input.nextInLoop({ code: value, key }),
    ]),
  ];
}

function emitMembers(step: Members, input: StepInput): Block {
  const { scope, item } = input;
  return [
    when(js`!${scope.unit.runtime("isJsonObject")}(${item.code})`, miss(step, "NOT_AN_OBJECT", input)),
    forEachValue(scope, item.code, step.keyOrder, (code, key) => input.nextInLoop({ code, key })),
  ];
}

function emitElements(step: Elements, input: StepInput): Block {
  const { scope, item } = input;
  return [
    when(js`!${isArray(scope.unit, item.code)}`, miss(step, "NOT_AN_ARRAY", input)),
    forEachElement(scope, item.code, (code, key) => input.nextInLoop({ code, key })),
  ];
}

function emitKeyValue({ cacheSlot, site }: KeyValue, input: StepInput): Block {
  const { scope, item } = input;
  const { unit } = scope;
  const pairs = scope.names.next("pairs");
  const keysOf = unit.runtime(unit.plan.dialect.keyOrder);
  return [
    when(js`!${unit.runtime("isJsonObject")}(${item.code})`, miss({ strict: true, site }, "NOT_AN_OBJECT", input)),
    declare(pairs, call(unit.runtime("pairsOf"), item.code, keysOf, js`cache[${cacheSlot}] ??= new Map()`)),
    forEachElement(scope, pairs, code => input.nextInLoop({ code }), "pair"),
  ];
}

function emitCall({ name, args, site }: FunctionCall, { item, scope, sink, skip, next }: StepInput): Block {
  const { unit } = scope;
  const result = scope.names.next("result");
  const operands = args.map(arg => emitSingle(arg, scope, sink));
  const values = [item.code, ...operands.map(({ item }) => item)].map(value => call(unit.runtime("toArgument"), value));
  return [
    operands.map(({ code }) => code),
    declareLet(result),
    braces(js`try`, run(js`${result} = ${unit.runtime("fromFunction")}(${call(unit.function(name), ...values)})`)),
    braces(js`catch (error)`, run(js`${result} = ${unit.runtime("faultOf")}(error)`)),
    when(js`${result} === undefined`, skip()),
    when(
      isFault(unit, result),
      fail(unit, sink, () => result, site, item.code),
    ),
    next({ code: result }),
  ];
}

function emitConvert(step: Convert, { item, scope, sink, skip, next }: StepInput): Block {
  const { unit } = scope;
  const result = scope.names.next("result");
  const onFault = (): Block =>
    step.onFault === "skip" ? skip() : fail(unit, sink, () => result, step.site, item.code);
  return [
    declare(result, callConvert(unit, step, item.code)),
    step.onFault !== "never" && when(isFault(unit, result), onFault()),
    next({ code: result }),
  ];
}
