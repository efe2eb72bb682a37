// Probes: straight-line code that reads an operand when it is one ordinary value, and otherwise takes an exit.
// Members are loaded unchecked, and `owns` lists the ownership tests that are still due.
import { fixedBound, keptList, literalOf } from "../src/plan/parts.js";
import type { Arithmetic, ArithmeticOperator, Chain, Convert, Step } from "../src/plan/types.js";
import { plainHead } from "./chain.js";
import { allOf, js, type Code } from "./code.js";
import { callConvert, checksType, isArray, owns, zone, type Item, type Scope } from "./scope.js";
import { fixedIndex, hasIndex } from "./subscripts.js";
import type { Unit } from "./unit.js";

const MAX_SIZE = 40;
/** Hoisted values are passed as arguments, so their number is bounded; a slot stands for each. */
const MAX_HOISTED = 32;

const SYMBOLS: Readonly<Record<ArithmeticOperator, Code>> = {
  "+": js`+`,
  "-": js`-`,
  "*": js`*`,
  "/": js`/`,
  "%": js`%`,
};

export interface Value extends Item {
  /** Whether it is a member, so that `undefined` means the member is absent. */
  readonly isMember?: boolean;
  /** Whether it is an element, so that `undefined` stands for null. */
  readonly isElement?: boolean;
  readonly owns: readonly Code[];
}

export interface Exit {
  /** What to do with anything that is not ordinary; nothing, when absent. */
  readonly other?: (() => Code) | undefined;
  /** What to do when a member is absent: a statement, the same as for `other`, or nothing. */
  readonly absent?: Code | "other" | undefined;
  /** One `if` that does the work of both, given the condition for `other`. */
  readonly either?: ((isOther: Code) => Code) | undefined;
}

type Then = (value: Value) => Code;

function isNative(value: unknown, { unit }: Scope): boolean {
  return unit.plan.dialect.native.numbers === "finite" ? Number.isFinite(value) : Number.isSafeInteger(value);
}

/** With `asKey`, whether the operand's date key can be read; see runtime/datetime/iso.ts. */
export function canProbe(chain: Chain, scope: Scope, asKey = false): boolean {
  const { head, steps } = chain;
  if (chain.size > MAX_SIZE || head.kind === "truth") return false;
  if (head.kind === "list" && !canProbe(head.chain, scope, asKey && steps.length === 0)) return false;
  if (head.kind === "arithmetic") {
    const { first, operations } = head;
    const fits = (operand: Chain): boolean =>
      literalOf(operand) === undefined ? canProbe(operand, scope) : isNative(literalOf(operand), scope);
    const { operators } = scope.unit.plan.dialect.native;
    if (!fits(first) || !operations.every(step => operators.includes(step.operator) && fits(step.operand)))
      return false;
  }
  let computed = head.kind === "list" || head.kind === "arithmetic" || head.kind === "literal" || head.kind === "last";
  return steps.every((step, i) => {
    // An array that is due to be unwrapped has to end up at an exit, which these would hide.
    const hidesArray =
      steps[i - 1]?.kind === "unwrap" &&
      (step.kind === "index" || (step.kind === "convert" && step.onFault === "never"));
    if (hidesArray) return false;
    if (step.kind === "unwrap") return true;
    if (step.kind === "member") return !computed;
    if (step.kind === "index") return !computed && fixedBound(step) !== undefined;
    computed = true;
    return step.kind === "convert" && (asKey && i === steps.length - 1 ? step.key !== undefined : !step.throws);
  });
}

/** `else`, for a value that failed a guard. `isOther` tells a value that is not ordinary from an absence. */
export function otherwise({ other, absent, either }: Exit, isOther: Code | boolean): Code | undefined {
  if (!other) return undefined;
  if (isOther === true || absent === "other") return js` else ${other()}`;
  if (isOther && either) return js` else ${either(isOther)}`;
  const onAbsent = absent && js` else ${absent}`;
  return isOther
    ? js` else if (${isOther}) ${other()}
${onAbsent}`
    : onAbsent;
}

function guarded(condition: Code, value: Value, exit: Exit, body: Code): Code {
  return js`if (${condition}) {
    ${body}
  }${otherwise(exit, value.isMember ? js`${value.code} !== undefined` : true)}`;
}

function keyReader(unit: Unit, step: Convert): Code {
  const read = unit.runtime(step.key!);
  return step.steady ? unit.constant("keyOf", js`${unit.runtime("rememberingKey")}(${read})`, step) : read;
}

function probeConvert(step: Convert, asKey: boolean, value: Value, scope: Scope, exit: Exit, then: Then): Code {
  const { unit } = scope;
  const code = unit.name("v");
  const result = { code, owns: value.owns };
  const call = asKey ? js`${keyReader(unit, step)}(${value.code}, ${zone(unit)})` : callConvert(unit, step, value.code);
  const rest =
    asKey || step.onFault === "never"
      ? then(result)
      : guarded(js`!(${code} instanceof ${unit.runtime("Fault")})`, result, exit, then(result));
  return js`if (${value.code} !== undefined) {
    const ${code} = ${call};
    ${rest}
  }${otherwise(exit, !value.isMember)}`;
}

function probeSteps(steps: readonly Step[], asKey: boolean, start: Value, scope: Scope, exit: Exit, then: Then): Code {
  const { unit } = scope;
  const from = (i: number, value: Value): Code => {
    const step = steps[i];
    const next: Then = result => from(i + 1, result);
    if (!step) return then(value);
    if (step.kind === "convert") return probeConvert(step, asKey && i === steps.length - 1, value, scope, exit, next);
    if (step.kind === "index") {
      const bound = fixedBound(step)!;
      const code = unit.name("v");
      const body = js`const ${code} = ${value.code}[${fixedIndex(bound, value.code)}];
        ${next({ code, isElement: true, owns: value.owns })}`;
      return guarded(js`Array.isArray(${value.code}) && ${hasIndex(bound, value.code)}`, value, exit, body);
    }
    if (step.kind !== "member") return next(value);
    const code = unit.name("v");
    const body = js`const ${code} = ${value.code}[${step.key}];
      ${next({ code, isMember: true, owns: [...value.owns, owns(unit, value.code, step.key)] })}`;
    // A scalar has no members, so only an array can be anything but an absence.
    const unwraps = steps[i - 1]?.kind === "unwrap" && !value.isNotArray;
    if (
      !unwraps &&
      typeof exit.absent === "object" &&
      !checksType(value, step.key) &&
      !value.isMember &&
      !value.isElement
    ) {
      return js`if (${value.code} === null) ${exit.absent}
        ${body}`;
    }
    const readable = allOf([
      checksType(value, step.key)
        ? js`typeof ${value.code} === "object"`
        : value.isMember || value.isElement
          ? js`${value.code} !== undefined`
          : undefined,
      js`${value.code} !== null`,
      unwraps ? js`!${isArray(value, scope)}` : undefined,
    ]);
    return js`if (${readable}) {
      ${body}
    }${otherwise(exit, unwraps && js`Array.isArray(${value.code})`)}`;
  };
  return from(0, start);
}

function probeArithmetic({ first, operations }: Arithmetic, scope: Scope, exit: Exit, then: Then): Code {
  const { unit } = scope;
  const fits = unit.plan.dialect.native.numbers === "finite" ? js`Number.isFinite` : js`Number.isSafeInteger`;
  const checked = (value: Value, next: Then): Code => guarded(js`${fits}(${value.code})`, value, exit, next(value));
  const operand = (chain: Chain, next: Then): Code =>
    probe(chain, scope, exit, false, value => (literalOf(chain) === undefined ? checked(value, next) : next(value)));
  const from = (i: number, left: Value): Code => {
    const operation = operations[i];
    if (!operation) return then(left);
    return operand(operation.operand, right => {
      const code = unit.name("v");
      return js`const ${code} = ${left.code} ${SYMBOLS[operation.operator]} ${right.code};
        ${checked({ code, owns: [...left.owns, ...right.owns] }, result => from(i + 1, result))}`;
    });
  };
  return operand(first, left => from(0, left));
}

/** Declares `name` as the operand's value, or `undefined` if it is not ordinary. */
export function probeInto(name: Code, chain: Chain, scope: Scope, asKey: boolean): Code {
  const assign: Then = ({ code, owns, isMember }) =>
    owns.length > 0
      ? js`if (${allOf([isMember ? js`${code} !== undefined` : undefined, ...owns])}) ${name} = ${code};`
      : js`${name} = ${code};`;
  return js`let ${name};
    ${probe(chain, scope, {}, asKey, assign)}`;
}

/** An operand that is the same for every item is read once, where the method begins. */
function hoist(chain: Chain, slot: number, scope: Scope, asKey: boolean): Value {
  const { unit } = scope;
  const top: Scope = { unit, fast: true, repeated: false, depth: 0 };
  const declare = (name: Code): Code => probeInto(name, chain, top, asKey);
  return { code: unit.input(`slot ${slot} ${asKey}`, () => unit.name("invariant"), declare), owns: [] };
}

/** The value may still be an array, or `undefined`: `then` has to guard by type. */
export function probe(chain: Chain, scope: Scope, exit: Exit, asKey: boolean, then: Then): Code {
  const { unit } = scope;
  const { head, steps } = chain;
  const last = steps.at(-1);
  const list = keptList(chain);
  if (list?.slot !== undefined && list.slot < MAX_HOISTED && scope.repeated) {
    return then(hoist(list.chain, list.slot, scope, asKey));
  }
  if (list) return probe(list.chain, scope, exit, asKey, then);

  const keyOfObject: Then = value => {
    const code = unit.name("v");
    return js`const ${code} = ${unit.runtime("objectKey")}(${value.code});
      ${then({ code, owns: value.owns })}`;
  };
  const rest: Then = value =>
    probeSteps(steps, asKey, value, scope, exit, asKey && last?.kind !== "convert" ? keyOfObject : then);
  if (head.kind === "list") return probe(head.chain, scope, exit, false, rest);
  if (head.kind === "arithmetic") return probeArithmetic(head, scope, exit, rest);
  return rest({ ...plainHead(head, scope)!, owns: [] });
}
