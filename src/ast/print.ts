// The canonical text: PostgreSQL's, except where that would not parse back to the same path.
import { isObject } from "../runtime/items.js";
import { optionOf } from "../runtime/settings.js";
import { check } from "./check.js";
import { dialectNamed, type DialectName } from "./dialects.js";
import { findExcessNesting } from "./limits.js";
import { callOf, isCall, type Functions } from "./methods.js";
import type { AnyNode, Constant, InfixNode, Node, Path, PrefixNode, RegexNode } from "./nodes.js";
import type { ParseOptions } from "./parse.js";
import { accessorsOf, isAccessor, isPath, isSign, isTest, nextOf, priorityOf, runOf } from "./roles.js";
import { checkNodeShape, checkShape } from "./shape.js";

const CONSTANTS: Readonly<Record<Constant, string>> = {
  ...{ root: "$", current: "@", last: "last", anyArray: "[*]", anyKey: ".*" },
  ...{ true: "true", false: "false", null: "null" },
};

const FLAG_ORDER = "ismxq";

const quote = (text: string): string => JSON.stringify(text);
const wrap = (text: string, needed: boolean): string => (needed ? `(${text})` : text);

function levelsText({ first, last }: AnyNode): string {
  if (first === 0 && last === "last") return "";
  return first === last ? `{${first}}` : `{${first} to ${last}}`;
}

class PathPrinter {
  constructor(
    /** Leaves out the parentheses that only restate left-to-right order. */
    private readonly sparing: boolean,
    /** Leaves out those that PostgreSQL forgets: around an operator with accessors, unless priority calls for them. */
    private readonly verbatim: boolean,
  ) {}

  /** A node and its accessors. `enclosed` asks an operator to put itself in parentheses. */
  chain(node: Node, enclosed = false): string {
    if (!nextOf(node)) return this.node(node, enclosed);
    const isBare = node.kind === "const" || node.kind === "string" || node.kind === "variable";
    const isNumber = node.kind === "integer" || node.kind === "numeric";
    const head = this.verbatim && !isNumber ? this.node(node, enclosed) : wrap(this.node(node, false), !isBare);
    return head + this.accessors(accessorsOf(node));
  }

  accessors(nodes: readonly Node[]): string {
    return nodes.map(node => this.node(node, false)).join("");
  }

  private operand(node: Node, parent: Node): string {
    const restated = this.sparing && isSign(node) && isSign(parent);
    return this.chain(node, priorityOf(node) <= priorityOf(parent) && !restated);
  }

  private node(node: Node, enclosed: boolean): string {
    if (isCall(node)) {
      const { name, args } = callOf(node);
      return `.${name}(${args.map(arg => this.chain(arg)).join(",")})`;
    }
    switch (node.kind) {
      case "const":
        return CONSTANTS[node.value];
      case "string":
        return quote(node.value);
      case "integer":
      case "numeric":
        return node.value;
      case "variable":
        return `$${quote(node.name)}`;
      case "key":
        return `.${quote(node.name)}`;
      case "any":
        return `.**${levelsText(node)}`;
      case "arrayIndex":
        return `[${node.subscripts.map(subscript => this.chain(subscript)).join(",")}]`;
      case "regex":
        return wrap(this.regex(node), enclosed);
      case "unary":
        return wrap(this.prefix(node), enclosed && !isTest(node));
      case "binary":
        if (node.operator !== "to") return wrap(this.infix(node), enclosed);
        return this.chain(node.left) + (optionOf(node, "right") ? ` to ${this.chain(node.right!)}` : "");
    }
  }

  private regex(node: RegexNode): string {
    const flags = [...new Set([...FLAG_ORDER, ...node.flags])].filter(flag => node.flags.includes(flag)).join("");
    return `${this.operand(node.operand, node)} like_regex ${quote(node.pattern)}${flags && ` flag ${quote(flags)}`}`;
  }

  private prefix(node: PrefixNode): string {
    if (isSign(node)) return node.operator + this.operand(node.operand, node);
    const operand = `(${this.chain(node.operand)})`;
    if (node.operator === "is unknown") return `${operand} is unknown`;
    return node.operator === "exists" ? `exists ${operand}` : node.operator + operand;
  }

  private infix(node: InfixNode): string {
    const { operator, left, right } = node;
    if (operator === "starts with" && (nextOf(right) || (right.kind !== "string" && right.kind !== "variable"))) {
      // Only the js dialect's spelling takes a computed prefix.
      return `(${this.chain(left)}).startsWith(${this.chain(right)})`;
    }
    const run = runOf(node);
    const operations = run.map(link => ` ${link.operator} ${this.operand(link.right, link)}`);
    const opening = this.sparing ? "" : "(".repeat(run.length - 1);
    return opening + this.operand(run[0].left, node) + operations.join(this.sparing ? "" : ")");
  }
}

/** The text of a tree that is known to be sound. `verbatim` is PostgreSQL's text even where that loses the meaning. */
export function printChecked({ lax, root }: Path, verbatim = false): string {
  const mode = lax ? "" : "strict ";
  const text = new PathPrinter(false, verbatim).chain(root, true);
  // PostgreSQL prints a run of n operators n parentheses deep, which for a long run no parser would take back.
  return mode + (findExcessNesting(text) === undefined ? text : new PathPrinter(true, false).chain(root));
}

/** The canonical text of a path, whose patterns and templates are left for the parser to check. */
export function printPath(path: Path, functions?: Functions): string {
  checkShape(path, functions);
  check(path, "");
  return printChecked(path);
}

/** Without a dialect, a pattern or template passes if either dialect takes it. */
function checkInDialect(tree: Path | Node, name: DialectName | undefined): void {
  try {
    check(tree, "", dialectNamed(name));
  } catch (error) {
    if (name !== undefined) throw error;
    check(tree, "", dialectNamed("postgres"));
  }
}

/** The canonical text of a path, which parses back to the same meaning, or of any node with what follows it. */
export function print(tree: Path | Node, options?: ParseOptions): string {
  const isNode = isObject(tree) && Object.hasOwn(tree, "kind");
  const functions = optionOf(options, "functions");
  if (isNode) checkNodeShape(tree, functions);
  else checkShape(tree, functions);
  checkInDialect(tree, optionOf(options, "dialect"));
  if (isPath(tree)) return printChecked(tree);
  const printer = new PathPrinter(false, false);
  return isAccessor(tree) ? printer.accessors([tree, ...accessorsOf(tree)]) : printer.chain(tree);
}
