// Comparisons that cannot be true, whatever the document.
import { literalOf, typeOfItems } from "../plan/parts.js";
import { survey } from "../plan/survey.js";
import type { Chain, Compare, ItemTest, Literal, Plan } from "../plan/types.js";
import { TYPE_NAMES } from "../runtime/items.js";
import type { Site } from "../runtime/errors.js";
import * as runtime from "../runtime/index.js";

const TYPES: unknown[] = ["null", "boolean", "number", "string", "array", "object", ...Object.values(TYPE_NAMES)];

type Warn = (site: Site, message: string) => void;

/** Why no item of the chain can equal the literal, if its last method shows that. */
function whyNeverEqual(chain: Chain, literal: Literal): string | undefined {
  const step = chain.steps.at(-1);
  if (step?.kind !== "convert") return undefined;
  if (step.call === "typeOf" && !TYPES.includes(literal)) return ".type() never gives this name";
  const changesLiteral = (step.call === "lower" || step.call === "upper") && runtime[step.call](literal) !== literal;
  return changesLiteral ? `.${step.call}() never gives text in this case` : undefined;
}

function whyNeverTrue({ left, right, relation, site }: Compare): string | undefined {
  const [a, b] = [literalOf(left), literalOf(right)];
  if (a !== undefined && b !== undefined)
    return runtime[relation](a, b, site, undefined) ? undefined : "both sides are constants";
  const [leftType, rightType] = [left, right].map(({ head, steps }) => typeOfItems(head, steps));
  if (leftType && rightType && leftType !== rightType) return `it compares a ${leftType} with a ${rightType}`;
  if (b === null && (relation === "less" || relation === "greater")) return "nothing is less or greater than null";
  if (b === null && leftType && relation !== "notEqual") return `a ${leftType} is not null`;
  return b !== undefined && relation === "equal" ? whyNeverEqual(left, b) : undefined;
}

function reasonFor(test: ItemTest): string | undefined {
  if (test.kind === "compare") return whyNeverTrue(test);
  const type = typeOfItems(test.left.head, test.left.steps);
  if (test.kind === "among") {
    const wanted = typeof test.values[0];
    if (type && type !== wanted) return `it compares a ${type} with a ${wanted}`;
    return test.values.flatMap(value => whyNeverEqual(test.left, value) ?? [])[0];
  }
  return type && type !== "string" ? `it matches a pattern against a ${type}` : undefined;
}

export function findNeverTrue(plan: Plan, warn: Warn): void {
  for (const test of survey(plan).tests) {
    const reason = reasonFor(test);
    if (reason) warn(test.site, `${test.kind === "among" ? "One of these" : "This"} can never be true: ${reason}`);
  }
}
