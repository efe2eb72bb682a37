// What a path requires, as the conditions on which the scanner rules records out. See protocol.ts for the format.
import { clausesOf, isTwoSided } from "../plan/clauses.js";
import type { Condition, FieldTest, Primitive } from "../plan/conditions.js";
import { CONDITION_BIT, CONDITION_DATA, CONDITION_KIND, CONDITION_MEMBER, CONDITION_WORDS } from "./protocol.js";
import { CONDITION_LETS_OTHERS, DOUBLE, FALSE, NULL, TRUE, UTF8 } from "./protocol.js";
import type { Selection } from "./selection.js";
import { Words } from "./words.js";

/** Each is tried on each value of its member, so more would cost as much as building the record does. */
export const MAX_CONDITIONS = 24;

type TapeTest =
  | { readonly kind: typeof DOUBLE; readonly low: number; readonly high: number }
  | { readonly kind: typeof UTF8; readonly text: string; readonly isPrefix: boolean }
  | { readonly kind: typeof NULL | typeof FALSE | typeof TRUE };

function equalTo(value: Primitive): TapeTest {
  if (typeof value === "number") return { kind: DOUBLE, low: value, high: value };
  if (typeof value === "string") return { kind: UTF8, text: value, isPrefix: false };
  return { kind: value === null ? NULL : value ? TRUE : FALSE };
}

function testsOf(test: FieldTest): TapeTest[] {
  if (test.kind === "among") return test.values.map(equalTo);
  if (test.kind === "range" && test.scale === "number") return [{ kind: DOUBLE, low: +test.low, high: +test.high }];
  return test.kind === "startsWith" ? [{ kind: UTF8, text: test.text, isPrefix: true }] : [];
}

/** The same selection, with as much of the condition as the scanner can test. With `letsOthers`, it passes a value of the wrong type. */
export function withCondition(selection: Selection, required: Condition, letsOthers = false): Selection {
  const memberOf = ({ field }: FieldTest): number | undefined => selection.numbers.get(JSON.stringify(field));
  const isTestable = (test: FieldTest): test is FieldTest =>
    memberOf(test) !== undefined &&
    testsOf(test).length > 0 &&
    testsOf(test).every(one => one.kind !== UTF8 || !/\p{Surrogate}/u.test(one.text));
  const conditions: { bit: number; member: number; test: TapeTest }[] = [];
  let [bit, twoSided] = [1, 0];
  for (const clause of clausesOf(required, isTestable).clauses) {
    const more = clause.flatMap(one => testsOf(one).map(test => ({ bit, member: memberOf(one)!, test })));
    if (conditions.length + more.length > MAX_CONDITIONS) continue;
    conditions.push(...more);
    if (clause.some(test => test.kind === "range" && isTwoSided(test))) twoSided |= bit;
    bit *= 2;
  }

  const words = new Words(selection.words);
  const start = words.allocate(conditions.length * CONDITION_WORDS);
  conditions.forEach(({ bit, member, test }, i) => {
    const at = start + i * CONDITION_WORDS;
    words.set(at + CONDITION_MEMBER, member);
    words.set(at + CONDITION_BIT, bit);
    words.set(at + CONDITION_KIND, test.kind);
    words.set(at + CONDITION_LETS_OTHERS, Number(letsOthers));
    if (test.kind === DOUBLE)
      words.set(at + CONDITION_DATA, ...new Int32Array(Float64Array.of(test.low, test.high).buffer));
    if (test.kind !== UTF8) return;
    const bytes = new TextEncoder().encode(test.text);
    words.set(at + CONDITION_DATA, words.addBytes(bytes), bytes.length, test.isPrefix ? 2 ** 31 - 1 : bytes.length);
  });
  return {
    ...selection,
    words: words.toArray(),
    conditions: { address: 4 * start, count: conditions.length, twoSided },
  };
}
