// What a path requires, as the conditions on which the scanner rules records out. See protocol.ts for the format.
import type { Condition, IndexValue, Requirement } from "../rules/conditions.js";
import { CONDITION_BIT, CONDITION_DATA, CONDITION_KIND, CONDITION_MEMBER, CONDITION_WORDS } from "./protocol.js";
import { DOUBLE, FALSE, NULL, TRUE, UTF8 } from "./protocol.js";
import type { Selection } from "./selection.js";
import { Words } from "./words.js";

/** Each is tried on each value of its member, so more would cost as much as building the record does. */
const MAX_CONDITIONS = 24;

type Test =
  | { readonly kind: typeof DOUBLE; readonly low: number; readonly high: number }
  | { readonly kind: typeof UTF8; readonly text: string; readonly isPrefix: boolean }
  | { readonly kind: typeof NULL | typeof FALSE | typeof TRUE };

function equalTo(value: IndexValue): Test {
  if (typeof value === "number") return { kind: DOUBLE, low: value, high: value };
  if (typeof value === "string") return { kind: UTF8, text: value, isPrefix: false };
  return { kind: value === null ? NULL : value ? TRUE : FALSE };
}

function testsOf(condition: Condition): Test[] {
  if (condition.kind === "among") return condition.values.map(equalTo);
  if (condition.kind === "prefix") return [{ kind: UTF8, text: condition.prefix, isPrefix: true }];
  return [{ kind: DOUBLE, low: condition.low, high: condition.high }];
}

/** The same selection, with as many of the requirements as the scanner can test. */
export function withConditions(selection: Selection, requirements: readonly Requirement[]): Selection {
  const conditions: { bit: number; member: number | undefined; test: Test }[] = [];
  let bit = 1;
  for (const requirement of requirements) {
    const more = requirement.flatMap(condition => {
      const member = selection.numbers.get(JSON.stringify(condition.keys));
      return testsOf(condition).map(test => ({ bit, member, test }));
    });
    const isTestable = more.every(
      ({ member, test }) => member !== undefined && !(test.kind === UTF8 && /\p{Surrogate}/u.test(test.text)),
    );
    if (!isTestable || more.length === 0 || conditions.length + more.length > MAX_CONDITIONS) continue;
    conditions.push(...more);
    bit *= 2;
  }

  const words = new Words(selection.words);
  const start = words.allocate(conditions.length * CONDITION_WORDS);
  conditions.forEach(({ bit, member, test }, i) => {
    const at = start + i * CONDITION_WORDS;
    words.set(at + CONDITION_MEMBER, member!);
    words.set(at + CONDITION_BIT, bit);
    words.set(at + CONDITION_KIND, test.kind);
    if (test.kind === DOUBLE)
      words.set(at + CONDITION_DATA, ...new Int32Array(Float64Array.of(test.low, test.high).buffer));
    if (test.kind !== UTF8) return;
    const bytes = new TextEncoder().encode(test.text);
    words.set(at + CONDITION_DATA, words.addBytes(bytes), bytes.length, test.isPrefix ? 2 ** 31 - 1 : bytes.length);
  });
  return { ...selection, words: words.toArray(), conditions: { address: 4 * start, count: conditions.length } };
}
