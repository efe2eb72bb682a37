// Predicates, as jumps where only one outcome matters and as three-valued expressions elsewhere.
import { has } from "../src/plan/parts.js";
import { Effect, type Exists, type ItemTest, type Junction, type Predicate } from "../src/plan/types.js";
import { emitExistence } from "./chain.js";
import { commas, js, type Code } from "./code.js";
import { inlineTest, type Question } from "./inline-tests.js";
import { emitItemTest } from "./item-tests.js";
import { config, doc, kept, outline, type Scope } from "./scope.js";
import type { Unit } from "./unit.js";

/** A junction larger than this gets a function of its own, small enough for V8 to optimise. */
const MAX_INLINE_SIZE = 400;

/** An expression, and the statements that must come before it. */
export interface Computed {
  readonly code?: Code | undefined;
  readonly value: Code;
}

/** "The predicate is true", or "is false"; `negated`, the opposite of that, which includes unknown. */
interface Condition {
  readonly is: boolean;
  readonly negated: boolean;
}

type Leaf = Exists | ItemTest;

function leafBody(leaf: Leaf, scope: Scope): Code {
  if (leaf.kind !== "exists") return emitItemTest(leaf, scope);
  return emitExistence(leaf.chain, scope, { failed: js`return null;`, reports: false });
}

/** The general route for a leaf, standing alone. */
export function defineGeneralLeaf(unit: Unit, leaf: Leaf): Code {
  const [current, last] = [js`current`, js`last`];
  const scope: Scope = { unit, current: { code: current }, last, fast: false, repeated: false, depth: 0 };
  return unit.defineMethod(leaf.kind, () => ({ body: leafBody(leaf, scope) }), current, last);
}

/** Leaves the fast route. A function that stands alone shares no kept values, so one that reads them is not deferred. */
function callGeneral(leaf: Leaf, scope: Scope, readsKept: boolean): Code {
  const { unit } = scope;
  if (!unit.deferred || readsKept) return callLeaf(leaf, { ...scope, fast: false });
  const general = unit.once(leaf, "deferred", () => unit.defer({ generalLeaf: leaf }));
  return js`${general}(${commas([doc(unit), config(unit), scope.current?.code ?? null, scope.last])})`;
}

/** Calls the function for a predicate that loops. On the fast route that function may itself decline. */
function callLeaf(leaf: Leaf, scope: Scope): Code {
  const { unit, fast } = scope;
  const call = unit.once(leaf, `leaf ${fast}`, () =>
    outline(leaf.kind + (fast ? "" : "General"), leaf, scope, [], outlined => {
      const decline = (): Code => js`return ${callGeneral(leaf, outlined, unit.plan.slots > 0)};`;
      return leafBody(leaf, fast ? { ...outlined, decline } : outlined);
    }),
  );
  return call(scope);
}

/** The answer for a leaf. It has no value only if the question let its statements jump instead. */
function askLeaf(leaf: Leaf, question: Question, scope: Scope): Partial<Computed> {
  const asked = (truth: Code): Code => (question.is === undefined ? truth : js`${truth} === ${question.is}`);
  if (leaf.kind === "exists" && leaf.slot !== undefined && scope.repeated) {
    const memo = kept(scope.unit, leaf.slot);
    return { code: js`if (${memo} === undefined) ${memo} = ${callLeaf(leaf, scope)};`, value: asked(memo) };
  }
  const general = (): Code => asked(callGeneral(leaf, scope, false));
  return (
    (scope.fast ? inlineTest(leaf, question, general, scope) : undefined) ?? { value: asked(callLeaf(leaf, scope)) }
  );
}

function junctionTruth({ kind, operands }: Junction, scope: Scope): Computed {
  const { unit } = scope;
  const truth = unit.name("truth");
  const terms = operands.map((operand, i) => {
    const { code, value } = truthOf(operand, scope);
    if (i === 0) return js`${[code, js`let ${truth} = ${value};`]}`;
    return js`if (${truth} !== ${kind === "or"}) {
      ${code}
      ${truth} = ${unit.runtime(kind)}(${truth}, ${value});
    }`;
  });
  return { code: js`${terms}`, value: truth };
}

function callJunction(junction: Junction, scope: Scope): Code {
  const call = scope.unit.once(junction, `junction ${scope.fast}`, () =>
    outline("terms", junction, scope, [], inner => {
      const { code, value } = junctionTruth(junction, inner);
      return js`${code}
        return ${value};`;
    }),
  );
  return call(scope);
}

/** `true`, `false` or `null`. */
export function truthOf(predicate: Predicate, scope: Scope): Computed {
  switch (predicate.kind) {
    case "and":
    case "or":
      return predicate.size > MAX_INLINE_SIZE
        ? { value: callJunction(predicate, scope) }
        : junctionTruth(predicate, scope);
    case "not":
    case "unknown": {
      const { code, value } = truthOf(predicate.operand, scope);
      return {
        code,
        value: predicate.kind === "not" ? js`${scope.unit.runtime("not")}(${value})` : js`(${value} === null)`,
      };
    }
    default:
      return askLeaf(predicate, {}, scope) as Computed;
  }
}

/**
 * Whether a junction may stop at an unknown operand when only one outcome matters. PostgreSQL goes on, so it may
 * only if no later operand could throw.
 */
const shortCircuits = ({ operands, size }: Junction, { fast }: Scope): boolean =>
  size <= MAX_INLINE_SIZE &&
  operands.slice(1).every(operand => !has(operand, fast ? Effect.Throws : Effect.Throws | Effect.Variable));

/** Runs `jump` if the condition holds, and otherwise falls through. */
export function jumpIf(predicate: Predicate, { is, negated }: Condition, jump: Code, scope: Scope): Code {
  const finish = ({ code, value }: Partial<Computed>): Code =>
    js`${[code, value && js`if (${negated ? js`!(${value})` : value}) ${jump}`]}`;
  switch (predicate.kind) {
    case "not":
      return jumpIf(predicate.operand, { is: !is, negated }, jump, scope);
    case "and":
    case "or":
    case "unknown":
      break;
    default:
      return finish(askLeaf(predicate, { is, orElse: negated ? jump : undefined }, scope));
  }
  if (predicate.kind === "unknown" || !shortCircuits(predicate as Junction, scope)) {
    const { code, value } = truthOf(predicate, scope);
    return finish({ code, value: js`${value} === ${is}` });
  }

  const { kind, operands } = predicate as Junction;
  // One operand is enough to make `||` true or `&&` false; the other outcome takes them all.
  const oneIsEnough = (kind === "or") === is;
  if (oneIsEnough !== negated) return js`${operands.map(operand => jumpIf(operand, { is, negated }, jump, scope))}`;
  const label = scope.unit.name("terms");
  return js`${label}: {
    ${operands.map(operand => jumpIf(operand, { is, negated: !negated }, js`break ${label};`, scope))}
    ${jump}
  }`;
}
