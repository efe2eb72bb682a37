// Predicates as expressions. Whatever needs statements becomes a function of its own, which V8 inlines.
import type { Junction, Predicate } from "../src/plan/types.js";
import { emitExistence } from "./chain.js";
import { allOf, anyOf, call, js, type Code } from "./code.js";
import { emitGuardedTest } from "./guarded-test.js";
import { emitItemTest } from "./item-tests.js";
import { cached } from "./pieces.js";
import { outline, type Scope } from "./scope.js";
import { declareLet, returns, run, when, type Block } from "./statements.js";

/** A junction larger than this gets a function of its own, small enough for V8 to optimise. */
const MAX_INLINE_SIZE = 400;

/** The names of the functions. */
const ROLES = { and: "allHold", or: "anyHolds", guarded: "holds", exists: "findsItem" };

const roleOf = ({ kind }: Predicate): string => ROLES[kind as keyof typeof ROLES] ?? "testItems";

const twoValued = ({ kind, operands }: Junction, scope: Scope): Code =>
  (kind === "and" ? allOf : anyOf)(...operands.map(operand => truthOf(operand, scope)));

/** `true`, `false` or `null`. */
export function truthOf(predicate: Predicate, scope: Scope): Code {
  switch (predicate.kind) {
    case "not":
      return call(scope.unit.runtime("not"), truthOf(predicate.operand, scope));
    case "is":
      return js`${truthOf(predicate.operand, scope)} === ${predicate.value}`;
    case "cached":
      return cached(predicate.cacheSlot, truthOf(predicate.operand, scope));
    case "and":
    case "or":
      if (predicate.twoValued && predicate.size <= MAX_INLINE_SIZE) return twoValued(predicate, scope);
  }
  // A guarded test assumes nothing that it does not check, so every route can share it.
  const isGeneral = scope.isGeneral && predicate.kind !== "guarded";
  return outline(predicate, scope, {
    role: roleOf(predicate),
    isGeneral,
    write: inner => emitPredicate(predicate, inner),
  })(scope);
}

/** Whether a two-valued predicate is false. */
export const isFalse = (predicate: Predicate, scope: Scope): Code =>
  predicate.kind === "is"
    ? js`${truthOf(predicate.operand, scope)} !== ${predicate.value}`
    : js`!${truthOf(predicate, scope)}`;

function callGeneral(predicate: Predicate, scope: Scope): Code {
  const write = (inner: Scope): Block => emitPredicate(predicate, inner);
  return outline(predicate, scope, { role: "general", isGeneral: true, fallbackFor: predicate, write })(scope);
}

function emitJunction(junction: Junction, scope: Scope): Block {
  if (junction.twoValued) return returns(twoValued(junction, scope));
  const { kind, operands } = junction;
  const [first, ...rest] = operands.map(operand => truthOf(operand, scope));
  const join = (next: Code): Block =>
    when(js`truth !== ${kind === "or"}`, run(js`truth = ${scope.unit.runtime(kind)}(truth, ${next})`));
  return [declareLet(js`truth`, first), rest.map(join), returns(js`truth`)];
}

/** The body of a function that returns the predicate's truth. */
export function emitPredicate(predicate: Predicate, outer: Scope): Block {
  const scope = { ...outer, restart: outer.isGeneral ? undefined : () => returns(callGeneral(predicate, outer)) };
  switch (predicate.kind) {
    case "guarded":
      return emitGuardedTest(predicate, callGeneral(predicate.fallback, scope), scope);
    case "and":
    case "or":
      return emitJunction(predicate, scope);
    case "exists":
      return emitExistence(predicate.chain, scope, { failed: returns(null), reports: false });
    case "compare":
    case "match":
    case "among":
      return emitItemTest(predicate, scope);
    default:
      return returns(truthOf(predicate, scope));
  }
}
