// The rules that the grammar leaves to the tree: predicates against values, `@` and `last`, patterns, and limits.
import { SqlJsonPathSyntaxError, type Site } from "../runtime/errors.js";
import type { Dialect } from "./dialects.js";
import { DESCENT_WEIGHT, MAX_LENGTH, MAX_NESTING, MAX_ROUTE, tooDeep, tooLong, tooManyAccessors } from "./limits.js";
import { callOf, isAggregate, isCall, isExtra } from "./methods.js";
import type { Node, Path } from "./nodes.js";
import { accessorsOf, isAccessor, isInfix, isLogical, isPath, isPredicate, nextOf, runOf } from "./roles.js";
import { childrenOf, extentOf } from "./walk.js";

const MAX_LEVEL = 2 ** 31 - 1;

interface Enclosing {
  readonly inFilter: boolean;
  readonly inSubscript: boolean;
  readonly nesting: number;
  /** Accessors passed on the way here. */
  readonly route: number;
}

const takesPredicates = (node: Node): boolean =>
  isLogical(node) || (node.kind === "unary" && ["?", "!", "is unknown"].includes(node.operator));

function operandsOf(node: Node): readonly Node[] {
  if (node.kind === "arrayIndex") return node.subscripts.flatMap(childrenOf);
  if (!isInfix(node)) return childrenOf(node);
  const run = runOf(node);
  return [run[0].left, ...run.map(link => link.right)];
}

/**
 * Throws on the first rule broken. With no dialect, patterns and templates are left unread. A node on its own may have
 * come from a filter or a subscript.
 */
export function check(tree: Path | Node, source: string, dialect?: Dialect): void {
  let digits = 0;
  const siteOf = (node: Node): Site => ({ source, start: 0, end: 0, ...(source && node.span) });

  function refuse(reason: string, site: Site, code = "42601"): never {
    throw new SqlJsonPathSyntaxError(code, reason, site);
  }

  function checkNode(node: Node, scope: Enclosing): void {
    if (node.kind === "const" && node.value === "current" && !scope.inFilter) {
      refuse("@ is the item under test, so it belongs in a filter; the document is $", siteOf(node));
    } else if (node.kind === "const" && node.value === "last" && !scope.inSubscript) {
      refuse("last belongs in an array subscript, as in $[last]", siteOf(node));
    } else if (node.kind === "any" && [node.first, node.last].some(level => level !== "last" && level > MAX_LEVEL)) {
      refuse(`A level can be at most ${MAX_LEVEL}`, siteOf(node), "22003");
    } else if (node.kind === "integer" || node.kind === "numeric") {
      if ((digits += node.value.length) > MAX_LENGTH) throw tooLong(siteOf(node));
    } else if (node.kind === "regex") {
      dialect?.translateRegex(node.pattern, node.flags, siteOf(node));
    } else if (isCall(node)) {
      const { name, args } = callOf(node);
      if (dialect && !dialect.extraSyntax && isExtra(node)) {
        const advice = name === "length" || name === "count" ? ". An array's length is .size() in both" : "";
        refuse(`PostgreSQL has no .${name}(), so only the js dialect does${advice}`, siteOf(node));
      }
      if (name === "datetime" && args.length > 0) dialect?.checkTemplate?.(args[0]!.value, siteOf(args[0]!));
    }
  }

  function checkOperand(operand: Node, parent: Node): void {
    if (isPredicate(operand) === takesPredicates(parent)) return;
    const reason = isPredicate(operand)
      ? "Expected a value here, but this is a predicate"
      : "Expected a predicate here: compare the value (@.a == true), or test for it with exists(@.a)";
    refuse(reason, { ...siteOf(operand), ...(source && extentOf(operand)) });
  }

  function checkChain(head: Node, outer: Enclosing): void {
    // All that comes before an aggregate is its operand.
    const nesting = outer.nesting + accessorsOf(head).filter(isAggregate).length;
    if (nesting > MAX_NESTING) throw tooDeep(siteOf(head));
    let route = outer.route;
    for (let node: Node | undefined = head; node; node = nextOf(node)) {
      if (isAccessor(node)) route += node.kind === "any" ? DESCENT_WEIGHT : 1;
      if (route > MAX_ROUTE) throw tooManyAccessors(siteOf(node));
      const scope: Enclosing = {
        inFilter: outer.inFilter || (node.kind === "unary" && node.operator === "?"),
        inSubscript: outer.inSubscript || node.kind === "arrayIndex",
        nesting: nesting + 1,
        route,
      };
      checkNode(node, scope);
      for (const operand of operandsOf(node)) {
        checkOperand(operand, node);
        checkChain(operand, scope);
      }
    }
  }

  const isPart = !isPath(tree);
  checkChain(isPath(tree) ? tree.root : tree, { inFilter: isPart, inSubscript: isPart, nesting: 0, route: 0 });
}
