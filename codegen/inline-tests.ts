// The fast route for a predicate: probe its operands, and apply a JavaScript operator if their types allow.
import { comparesDates, has, listSide, literalOf, routeOf } from "../src/plan/parts.js";
import { Effect, type Chain, type Exists, type ItemTest, type Ordering } from "../src/plan/types.js";
import type { Truth } from "../src/runtime/truth.js";
import { allOf, js, type Code } from "./code.js";
import { nativeTests, OPERATORS, type NativeTest } from "./native.js";
import type { Computed } from "./predicate.js";
import { canProbe, otherwise, probe, type Exit, type Value } from "./probe.js";
import type { Scope } from "./scope.js";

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

/** The leaf's truth, or with `is` whether it has that value; `undefined` when it has no fast route. */
export function inlineTest(
  leaf: Exists | ItemTest,
  is: boolean | undefined,
  general: () => Code,
  scope: Scope,
): Computed | undefined {
  const { unit } = scope;
  const list = leaf.kind === "exists" ? undefined : listSide(leaf);
  const operands =
    leaf.kind === "exists" ? [leaf.chain] : leaf.kind === "compare" ? [leaf.left, list ?? leaf.right] : [leaf.left];
  const asKey = leaf.kind !== "exists" && !list && comparesDates(leaf);
  if (!operands.every(operand => canProbe(operand, scope, asKey) && !opensList(operand))) return undefined;
  if (leaf.kind === "exists" && routeOf(leaf.chain)?.unwraps !== 0) return undefined;

  const result = unit.name("test");
  const testsOf = (a: Code, b: Code): NativeTest[] => {
    if (leaf.kind === "exists") return [{ guard: js`${a} !== undefined`, holds: js`true` }];
    if (list) return [{ guard: js`(${result} = ${unit.runtime("listHas")}(${b}, ${a})) !== undefined`, holds: result }];
    if (asKey) return [{ guard: js`${a} * ${b} > 0`, holds: js`${a} ${OPERATORS[leaf.relation as Ordering]} ${b}` }];
    return nativeTests(unit, leaf, a, b, is === true);
  };
  if (testsOf(js`a`, js`b`).length === 0) return undefined;

  const absent = whenAbsent(operands, is, unit.plan.lax);
  const asked = (truth: Truth): Truth => (is === undefined ? truth : truth === is);
  const exit: Exit = { other: () => js`${result} = ${general()};`, absenceFallsThrough: absent !== undefined };

  /** An inherited member is an absent one, so ownership is tested only if that would change the answer. */
  const settle = (holds: Code, owns: readonly Code[]): Code => {
    const answer = is === false ? js`!(${holds})` : holds;
    if (owns.length === 0) return answer;
    if (absent === undefined) return js`${allOf(owns)} ? ${answer} : ${general()}`;
    if (asked(absent) === false) return allOf([answer, ...owns]);
    return asked(absent) ? js`!(${allOf([holds, ...owns])})` : js`${allOf(owns)} ? ${answer} : null`;
  };

  const judge = (a: Value, b?: Value): Code => {
    const owns = [...a.owns, ...(b?.owns ?? [])];
    const branches = testsOf(a.code, b?.code ?? js``).map(
      ({ guard, holds }) => js`if (${guard}) ${result} = ${settle(holds, owns)};`,
    );
    // The guard for a list has overwritten the answer for an absent member.
    const present = (list ? [] : [a, b]).map(value => (value?.isMember ? js`${value.code} !== undefined` : undefined));
    if (is === true && a.isMember && rejectsNull(leaf)) present.push(js`${a.code} !== null`);
    const rest =
      leaf.kind === "exists" && absent !== undefined
        ? undefined
        : otherwise(exit, present.some(Boolean) ? allOf(present) : undefined);
    return js`${branches.reduce((before, branch) => js`${before}\nelse ${branch}`)}\n${rest}`;
  };

  const [left, right] = operands as [Chain, Chain?];
  const body = probe(left, scope, exit, asKey, a =>
    right ? probe(right, scope, exit, asKey, b => judge(a, b)) : judge(a),
  );
  return {
    value: result,
    code: js`let ${result} = ${asked(absent ?? null)};
      ${body}`,
  };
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
