// Paths that are valid, but seldom what their writer meant.
import type { DialectName } from "../ast/dialects.js";
import { callOf, isAggregate, isCall } from "../ast/methods.js";
import type { InfixNode, MethodName, Node } from "../ast/nodes.js";
import { toRegExp } from "../ast/regexp.js";
import { accessorsOf, endOf, isConst, isFilter, isInfix, isLogical, namesIn, nextOf } from "../ast/roles.js";
import { extentOf, walk } from "../ast/walk.js";
import { clip } from "../runtime/errors.js";

export interface LintContext {
  readonly lax: boolean;
  readonly dialect: DialectName;
  readonly source: string;
  /** The last accessor of a path that is used as a filter, but tests nothing. */
  readonly filterEnd: Node | undefined;
  /** The accessors whose items are the results, where a duplicate shows. */
  readonly resultSteps: ReadonlySet<Node>;
}

/** Looks at one node, and calls `warn` with the node at fault. */
export type LintCheck = (
  node: Node,
  context: LintContext,
  warn: (at: Node, message: string) => void,
  parent: Node | undefined,
) => void;

const methodOf = (node: Node | undefined): MethodName | undefined =>
  node && isCall(node) ? callOf(node).name : undefined;

const isComparison = (node: Node): node is InfixNode =>
  isInfix(node) && ["==", "!=", "<", "<=", ">", ">="].includes(node.operator);

export const duplicateDescendants: LintCheck = (node, { lax, resultSteps }, warn) => {
  const next = nextOf(node);
  if (!lax || node.kind !== "any" || node.first === node.last || !next) return;
  const isCounted = accessorsOf(node).some(later => ["count", "sum", "avg", "join"].includes(methodOf(later)!));
  if (!resultSteps.has(node) && !isCounted) return;
  if (["type", "size", "length", "min", "max"].includes(methodOf(next)!) || next.kind === "any") return;
  warn(
    node,
    "In lax mode this finds an array's elements twice, once in the array and once alone. Start the path with strict",
  );
};

export const notIn: LintCheck = (node, _, warn) => {
  if (!isComparison(node) || node.operator !== "!=") return;
  if (!isConst(endOf(node.left), "anyArray") && !isConst(endOf(node.right), "anyArray")) return;
  warn(node, 'This is true when any one element differs. For "not in", write !(a == list[*])');
};

export const unwrappedSize: LintCheck = (node, { lax }, warn) => {
  if (!lax || node.kind !== "unary" || node.operator !== "?") return;
  walk(node.operand, inner => {
    if (isConst(inner, "current") && methodOf(nextOf(inner)) === "size") {
      warn(
        inner.next!,
        "A lax filter opens an array first, so this is the size of each element. Start the path with strict",
      );
    }
    if (isConst(inner, "current") && methodOf(nextOf(inner)) === "count")
      warn(
        inner.next!,
        "A lax filter opens an array first, so this counts each element alone. Filter the object that has the array",
      );
    return !isFilter(inner);
  });
};

const isSubscript = (node: Node | undefined): node is Node => node?.kind === "arrayIndex" && !namesIn(node);

export const unwrappedSubscript: LintCheck = (node, { lax }, warn) => {
  if (!lax || !isFilter(node)) return;
  walk(node.operand, inner => {
    if (isConst(inner, "current") && isSubscript(nextOf(inner))) {
      warn(
        inner.next!,
        "A lax filter opens an array first, so this tests and selects each element, not the array. Start the path with strict",
      );
    }
    return !isFilter(inner);
  });
};

export const subscriptAfterFilter: LintCheck = (node, { lax }, warn) => {
  if (!lax || !isFilter(node) || !isSubscript(nextOf(node))) return;
  warn(node.next!, "This applies to each item that passes, and does not choose among them. [0] keeps them all");
};

export const nameAsSubscript: LintCheck = (node, { dialect }, warn) => {
  if (node.kind !== "arrayIndex" || (dialect === "js" && namesIn(node))) return;
  const name = node.subscripts.find(({ left }) => left.kind === "string" && !nextOf(left));
  const advice = dialect === "js" ? "A list must have only names, or only numbers" : 'For a member, write ."name"';
  if (name) warn(name, `This is read as an array's index, which it cannot be. ${advice}`);
};

const isAnd = (node: Node | undefined): node is InfixNode =>
  node !== undefined && isInfix(node) && node.operator === "&&";

/** The operands of a test that go through the elements of an array in the document, each with its first `[*]`. */
function elementOperands(test: Node): [operand: Node, star: Node][] {
  const operands =
    test.kind === "regex" ? [test.operand] : isInfix(test) && !isLogical(test) ? [test.left, test.right] : [];
  return operands.flatMap((operand): [Node, Node][] => {
    const accessors = accessorsOf(operand);
    const star = accessors.find(accessor => isConst(accessor, "anyArray"));
    const isInDocument = isConst(operand, "root") || isConst(operand, "current");
    return star && isInDocument && !accessors.some(isAggregate) ? [[operand, star]] : [];
  });
}

export const separateElements: LintCheck = (node, { source }, warn, parent) => {
  if (!isAnd(node) || isAnd(parent)) return;
  const textOf = (start: number, end: number): string => source.slice(start, end).replace(/\s/g, "");
  const firstUses = new Map<string, string | undefined>();
  const pending: Node[] = [node];
  for (let test = pending.pop(); test; test = pending.pop()) {
    if (isAnd(test)) pending.push(test.right, test.left);
    const [operand, star] = elementOperands(test)[0] ?? [];
    if (!operand || !star) continue;
    const { start, end } = extentOf(operand);
    const array = textOf(start, star.span!.end);
    // One value cannot equal two others, so `$.tags[*] == "a" && $.tags[*] == "b"` must mean different elements.
    const equated = isInfix(test) && test.operator === "==" ? textOf(start, end) : undefined;
    if (!firstUses.has(array)) firstUses.set(array, equated);
    else if (equated === undefined || equated !== firstUses.get(array))
      warn(
        star,
        `This may be another element than in the condition before. For the same one, put both in a filter: ${clip(array)} ? (... && ...)`,
      );
  }
};

export const backspace: LintCheck = (node, { dialect }, warn) => {
  if (node.kind !== "regex" || node.flags.includes("q")) return;
  const { pattern } = node;
  if (pattern.includes("\b")) {
    warn(node, `"\\b" in a string is a backspace. A word boundary is "\\\\${dialect === "postgres" ? "y" : "b"}"`);
  } else if (dialect === "postgres" && /\\[bB]/.test(pattern.replaceAll("\\\\", ""))) {
    warn(node, "To PostgreSQL \\b is a backspace and \\B a backslash. A word boundary is \\y, and its opposite \\Y");
  }
};

export const lengthMember: LintCheck = (node, _, warn) => {
  if (node.kind !== "key" || node.name !== "length" || nextOf(node)) return;
  // A quoted or bracketed name is taken as meant.
  if (node.span!.end - node.span!.start === ".length".length) {
    warn(
      node,
      'This reads a member named length. For an array\'s length write .size(); if the member is meant, ."length"',
    );
  }
};

export const negativeIndex: LintCheck = (node, _, warn) => {
  if (node.kind !== "binary" || node.operator !== "to") return;
  const bound = [node.left, node.right].find(
    one => one?.kind === "integer" && !nextOf(one) && one.value.startsWith("-"),
  );
  if (bound)
    warn(bound, "A subscript does not count from the end. The last element is [last], and the one before [last - 1]");
};

export const lostBackslash: LintCheck = (node, { source }, warn) => {
  if (node.kind !== "regex" || node.flags.includes("q")) return;
  const written = source.slice(extentOf(node.operand).end, node.span!.end);
  const lost = written.match(/\\[^]/g)?.find(escape => !/["/\\bfnrtvux]/.test(escape[1]!));
  if (lost) warn(node, `A string drops the backslash of ${lost}, so the pattern gets only ${lost[1]}. Write \\${lost}`);
};

export const quotedVariable: LintCheck = (node, _, warn) => {
  const operands = isInfix(node) ? [node.left, node.right] : [];
  for (const operand of operands) {
    if (operand.kind !== "string" || !/^\$[a-z_]\w*$/i.test(operand.value)) continue;
    warn(operand, `This is a string. For the variable, write ${operand.value} without quotes`);
  }
};

export const astralInClass: LintCheck = (node, { dialect }, warn) => {
  if (node.kind !== "regex" || dialect !== "js" || /[quv]/.test(node.flags) || toRegExp(node).unicode) return;
  if (/\[[^\]]*[\ud800-\udbff]/.test(node.pattern.replace(/\\[[\]\\]/g, ""))) {
    warn(node, 'Without flag "u", a class takes each half of an emoji or another such character on its own');
  }
};

export const sizeAfterFilter: LintCheck = (node, { lax, dialect }, warn) => {
  if (lax && isFilter(node) && methodOf(nextOf(node)) === "size") {
    const advice = dialect === "js" ? ". For that, write .count()" : "";
    warn(
      node.next!,
      `This gives the size of each item that passes, which is usually 1, and not how many pass${advice}`,
    );
  }
};

export const bareMember: LintCheck = (node, { filterEnd }, warn) => {
  if (node !== filterEnd || node.kind !== "key") return;
  warn(node, "As a filter, this keeps every document that has the member, even if it is false or null. Add == true");
};
