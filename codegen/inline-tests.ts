// The fast route for a predicate: probe its operands, and apply a JavaScript operator if their types allow.
import { comparesDates, has, listSide, literalOf, routeOf } from "../src/plan/parts.js";
import { Effect, type Chain, type Exists, type ItemTest, type Ordering } from "../src/plan/types.js";
import type { Truth } from "../src/runtime/truth.js";
import { allOf, js, type Code } from "./code.js";
import { nativeTests, OPERATORS, type NativeTest } from "./native.js";
import type { Computed } from "./predicate.js";
import { canProbe, otherwise, probe, type Exit, type Value } from "./probe.js";
import type { Scope } from "./scope.js";

interface Route {
  readonly operands: readonly [Chain] | readonly [Chain, Chain];
  readonly asKey?: boolean;
  readonly declare?: Code;
  readonly tests: (a: Code, b: Code) => NativeTest[];
}

/** The predicate's value when a member that it reads is absent, if the path alone decides that. */
function whenAbsent(operands: readonly Chain[], is: boolean | undefined, lax: boolean): Truth | undefined {
  if (operands.some(operand => has(operand, Effect.Throws))) return undefined;
  if (!operands.some(operand => has(operand, Effect.Fails))) return false;
  // Otherwise it is false or unknown, and those are alike when only "true" is asked for.
  if (is === true) return null;
  const allStrict = ({ head, steps }: Chain): boolean =>
    head.kind !== "list" && head.kind !== "arithmetic" && steps.every(step => step.kind !== "member" || step.strict);
  return !lax && operands.every(allStrict) ? null : undefined;
}

/** What is asked of a predicate: its truth, or with `is` whether it has that value, or with `orElse` to jump if not. */
export interface Question {
  readonly is?: boolean;
  readonly orElse?: Code | undefined;
}

const asked = (truth: Truth, { is }: Question): Truth => (is === undefined ? truth : truth === is);

/** An inherited member is an absent one, so ownership is tested only if that would change the answer. */
function answer(
  holds: Code,
  owns: readonly Code[],
  absent: Truth | undefined,
  question: Question,
  general: () => Code,
): Code {
  const plain = question.is === false ? js`!(${holds})` : holds;
  if (owns.length === 0) return plain;
  if (absent === undefined) return js`${allOf(owns)} ? ${plain} : ${general()}`;
  if (asked(absent, question) === false) return allOf([plain, ...owns]);
  return asked(absent, question) ? js`!(${allOf([holds, ...owns])})` : js`${allOf(owns)} ? ${plain} : null`;
}

/** The operands to probe and the tests to apply to their values, or `undefined` when the leaf has no fast route. */
function routeFor(leaf: Exists | ItemTest, { is }: Question, scope: Scope): Route | undefined {
  const { unit } = scope;
  if (leaf.kind === "exists") {
    if (routeOf(leaf.chain)?.unwraps !== 0) return undefined;
    return { operands: [leaf.chain], tests: a => [{ guard: js`${a} !== undefined`, holds: js`true` }] };
  }
  const list = listSide(leaf);
  if (list) {
    const found = unit.name("found");
    return {
      operands: [leaf.left, list],
      declare: js`let ${found};`,
      tests: (a, b) => [{ guard: js`(${found} = ${unit.runtime("listHas")}(${b}, ${a})) !== undefined`, holds: found }],
    };
  }
  const operands: Route["operands"] = leaf.kind === "compare" ? [leaf.left, leaf.right] : [leaf.left];
  if (comparesDates(leaf)) {
    const operator = OPERATORS[leaf.relation as Ordering];
    return {
      operands,
      asKey: true,
      tests: (a, b) => [{ guard: js`${a} * ${b} > 0`, holds: js`${a} ${operator} ${b}` }],
    };
  }
  const tests: Route["tests"] = (a, b) => nativeTests(unit, leaf, a, b, is === true);
  return tests(js`a`, js`b`).length > 0 ? { operands, tests } : undefined;
}

/** The answer's statements, and its value unless they jump; `undefined` when the leaf has no fast route. */
export function inlineTest(
  leaf: Exists | ItemTest,
  question: Question,
  general: () => Code,
  scope: Scope,
): Partial<Computed> | undefined {
  const route = routeFor(leaf, question, scope);
  const asKey = route?.asKey ?? false;
  if (!route?.operands.every(operand => canProbe(operand, scope, asKey) && !opensList(operand))) return undefined;

  const absent = whenAbsent(route.operands, question.is, scope.unit.plan.lax);
  const { orElse } = question;
  const result = orElse ? undefined : scope.unit.name("holds");
  const give = (value: Code): Code =>
    orElse
      ? js`{
if (!(${value})) ${orElse}
}`
      : js`${result} = ${value};`;
  const onAbsent = absent === undefined ? "other" : asked(absent, question) ? undefined : orElse;
  const either = (isOther: Code): Code => js`if (!(${isOther} && ${general()})) ${orElse}`;
  const exit: Exit = {
    other: () => give(general()),
    absent: onAbsent,
    either: typeof onAbsent === "object" ? either : undefined,
  };

  const judge = (a: Value, b?: Value): Code => {
    const owns = [...a.owns, ...(b?.owns ?? [])];
    const branches = route
      .tests(a.code, b?.code ?? js``)
      .map(({ guard, holds }) => js`if (${guard}) ${give(answer(holds, owns, absent, question, general))}`);
    const present = [a, b].flatMap(value => (value?.isMember ? js`${value.code} !== undefined` : []));
    if (question.is === true && a.isMember && rejectsNull(leaf)) present.push(js`${a.code} !== null`);
    const isOther = leaf.kind !== "exists" && (present.length === 0 || allOf(present));
    return js`${branches.reduce(
      (before, branch) => js`${before}
else ${branch}`,
    )}
${otherwise(exit, isOther)}`;
  };

  const [left, right] = route.operands;
  const body = probe(left, scope, exit, asKey, a =>
    right ? probe(right, scope, exit, asKey, b => judge(a, b)) : judge(a),
  );
  const declaration = result && js`let ${result} = ${asked(absent ?? null, question)};`;
  return { code: js`${[declaration, route.declare, body]}`, value: result };
}

/** An explicit `[*]` says that an array is the usual case, and a probe would only ever take its exit. */
const opensList = ({ head, steps }: Chain): boolean =>
  (head.kind === "list" && opensList(head.chain)) ||
  steps.some(step => step.kind === "unwrap" && step.usually === "array");

/** Whether the test cannot be true of null. */
const rejectsNull = (leaf: Exists | ItemTest): boolean =>
  leaf.kind === "compare"
    ? leaf.relation !== "notEqual" && (literalOf(leaf.right) ?? null) !== null
    : leaf.kind !== "exists";
