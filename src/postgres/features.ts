// What a path uses that the operators `@@` and `@?` cannot take: they have no variables and no time zone.
import { binary, filter, link, path as pathOf } from "../ast/build.js";
import { callOf, isCall, isDatetimeMethod } from "../ast/methods.js";
import type { Node, Path } from "../ast/nodes.js";
import { accessorsOf, isConst, isFilter, isInfix, isLiteral, nextOf, runOf } from "../ast/roles.js";
import { childrenOf, walk } from "../ast/walk.js";

function namesIn(tree: Node, nameOf: (node: Node) => string | false): Set<string> {
  const names = new Set<string>();
  walk(tree, node => {
    const name = nameOf(node);
    if (name !== false) names.add(name);
  });
  return names;
}

export const variablesIn = (tree: Node): Set<string> => namesIn(tree, node => node.kind === "variable" && node.name);
export const methodsIn = (tree: Node): Set<string> => namesIn(tree, node => isCall(node) && callOf(node).name);
export const usesDates = (tree: Node): boolean => [...methodsIn(tree)].some(isDatetimeMethod);

/** Whether these accessors, applied to a pair, may come to its id. Only naming another member rules that out. */
function mayReadId(steps: readonly Node[]): boolean {
  for (const step of steps) {
    if (!isFilter(step))
      return step.kind === "key" ? step.name === "id" : !(step.kind === "method" && step.name !== "keyvalue");
    let reads = false;
    walk(step.operand, inner => {
      reads ||= isConst(inner, "current") && mayReadId(accessorsOf(inner));
      return !isFilter(inner);
    });
    if (reads) return true;
  }
  return false;
}

export function usesPairIds(path: Path): boolean {
  let uses = false;
  walk(
    path,
    node => void (uses ||= node.kind === "method" && node.name === "keyvalue" && mayReadId(accessorsOf(node))),
  );
  return uses;
}

export const withoutNext = (node: Node): Node =>
  Object.fromEntries(Object.entries(node).filter(([key]) => key !== "next")) as unknown as Node;

/** A GIN index tries every `==` again for each row that it finds, so with more than these it is slower than none. */
const MAX_EQUALITIES = 2000;

const changesLiteral = (node: Node): boolean => isLiteral(node) && !accessorsOf(node).every(isFilter);

/** For `$.a == "A".lower()`, PostgreSQL would look in the index for "A", and so miss the rows with "a". */
export function suitsIndex(tree: Node): boolean {
  const equalities: Node[] = [];
  walk(tree, node => void (isInfix(node) && node.operator === "==" && equalities.push(node)));
  return equalities.length <= MAX_EQUALITIES && !equalities.flatMap(childrenOf).some(changesLiteral);
}

const suitsOperator = (node: Node): boolean => variablesIn(node).size === 0 && !usesDates(node) && suitsIndex(node);

/** The operands of an `&&` that the operators can take, if there are any. */
function suitableOperands(test: Node): Node | undefined {
  const run = isInfix(test) && test.operator === "&&" && !nextOf(test) ? runOf(test) : undefined;
  const kept = (run ? [run[0].left, ...run.map(({ right }) => right)] : [test]).filter(suitsOperator);
  return kept.length > 0 ? kept.reduce((left, right) => binary("&&", left, right)) : undefined;
}

/** A path that keeps at least the same documents, and with which an index can narrow the search. */
export function indexablePart({ root, predicate, lax }: Path): Path | undefined {
  const steps = [root, ...accessorsOf(root)].map(withoutNext);
  const last = steps.pop();
  const test = predicate
    ? suitableOperands(root)
    : isFilter(last) && steps.every(suitsOperator) && suitableOperands(last.operand);
  if (!test) return undefined;
  return pathOf(predicate ? test : link(steps[0]!, ...steps.slice(1), filter(test)), { lax });
}
