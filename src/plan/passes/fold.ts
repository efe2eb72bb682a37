import type { Dialect } from "../../ast/dialects.js";
import { Fault } from "../../runtime/fault.js";
import * as runtime from "../../runtime/index.js";
import { isFiniteNumeric } from "../../runtime/numbers/decimal.js";
import { bindConvert } from "../bind.js";
import { chainOf, literalOf } from "../parts.js";
import type { Arithmetic, Chain, Literal } from "../types.js";

/** Folding must not be a way to make `compile` slow, so it leaves long strings and numbers alone. */
const MAX_LENGTH = 200;

const isSmall = (value: unknown): value is Literal => !(value instanceof Fault) && String(value).length <= MAX_LENGTH;

function foldArithmetic({ first, operations }: Arithmetic, dialect: Dialect): Literal | undefined {
  let result: unknown = literalOf(first);
  for (const { operator, operand } of operations) {
    const right = literalOf(operand);
    if (!isFiniteNumeric(result) || !isFiniteNumeric(right) || !isSmall(result) || !isSmall(right)) return undefined;
    result = runtime[dialect.arithmetic](operator, result, right);
  }
  return isSmall(result) ? result : undefined;
}

/** Computes arithmetic and methods on literals. What would fail is left to fail when it is evaluated. */
export function foldConstants(chain: Chain, dialect: Dialect): Chain {
  const { head, steps, site } = chain;
  let value = head.kind === "arithmetic" ? foldArithmetic(head, dialect) : undefined;
  if (head.kind === "literal") value = head.value;
  if (head.kind === "list") value = literalOf(head.chain);
  if (value === undefined) return chain;

  let done = 0;
  for (const step of steps) {
    if (step.kind !== "convert" || step.gives === "datetime" || !step.gives || !isSmall(value)) break;
    if (!step.args.every(arg => arg.kind !== "value" || isSmall(arg.value))) break;
    const result = bindConvert(step)(value, undefined);
    if (!isSmall(result)) break;
    value = result;
    done++;
  }
  return chainOf({ kind: "literal", value }, steps.slice(done), site);
}
