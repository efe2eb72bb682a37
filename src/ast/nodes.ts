// The syntax tree. It is plain data that users store as JSON, so its shape is a versioned format.
import type { Span } from "../runtime/errors.js";

export const AST_VERSION = 1;

export interface Path {
  readonly version: typeof AST_VERSION;
  readonly lax: boolean;
  /** Whether the root is a predicate, so that the path gives true, false or null. */
  readonly predicate: boolean;
  readonly root: Node;
}

interface Linked {
  /** The accessor applied to this node's items. */
  readonly next?: Node;
  /** The node's own text, without `next`. Built nodes have none. */
  readonly span?: Span;
}

export type Constant = "root" | "current" | "last" | "anyArray" | "anyKey" | "true" | "false" | "null";

export interface ConstNode extends Linked {
  readonly kind: "const";
  readonly value: Constant;
}

export interface StringNode extends Linked {
  readonly kind: "string";
  readonly value: string;
}

interface Digits extends Linked {
  /** As written: `0x1F`, `1_000`, `1.50e1`. */
  readonly literal: string;
  /** As PostgreSQL prints it: `31`, `1000`, `15.0`. Text, so that no digit is lost. */
  readonly value: string;
}

export interface IntegerNode extends Digits {
  readonly kind: "integer";
}

export interface NumericNode extends Digits {
  readonly kind: "numeric";
}

export interface VariableNode extends Linked {
  readonly kind: "variable";
  readonly name: string;
}

export interface KeyNode extends Linked {
  readonly kind: "key";
  readonly name: string;
}

export type Level = number | "last";

/** `.**{first to last}` */
export interface AnyNode extends Linked {
  readonly kind: "any";
  readonly first: Level;
  readonly last: Level;
}

export interface ArrayIndexNode extends Linked {
  readonly kind: "arrayIndex";
  readonly subscripts: readonly SubscriptNode[];
}

export interface RegexNode extends Linked {
  readonly kind: "regex";
  readonly operand: Node;
  readonly pattern: string;
  readonly flags: string;
}

export type Argument = StringNode | IntegerNode;
export type DatetimeMethod = "datetime" | "date" | "time" | "time_tz" | "timestamp" | "timestamp_tz";
export type Aggregate = "count" | "sum" | "avg" | "min" | "max" | "join";
// prettier-ignore
export type PlainMethod =
  | "abs" | "size" | "type" | "floor" | "ceiling" | "double" | "keyvalue" | "bigint" | "boolean" | "integer"
  | "number" | "string" | "lower" | "upper" | "initcap" | "ltrim" | "rtrim" | "btrim" | "replace" | "split_part"
  | "length" | "epoch" | "from_epoch" | "from_json" | Aggregate;
export type MethodName = PlainMethod | DatetimeMethod | "decimal";

/** A call of a function from the `functions` option is one of these too, with its own name and any literals or variables. */
export interface MethodNode extends Linked {
  readonly kind: "method";
  readonly name: PlainMethod;
  readonly args: readonly Argument[];
}

export type LogicalOperator = "&&" | "||";
export type ComparisonOperator = "==" | "!=" | "<" | ">" | "<=" | ">=";
export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%";

export interface InfixNode extends Linked {
  readonly kind: "binary";
  readonly operator: LogicalOperator | ComparisonOperator | "starts with" | ArithmeticOperator;
  readonly left: Node;
  readonly right: Node;
}

/** One index, or with `right` a range. */
export interface SubscriptNode extends Linked {
  readonly kind: "binary";
  readonly operator: "to";
  readonly left: Node;
  readonly right?: Node;
}

/** `.decimal(precision, scale)` */
export interface DecimalNode extends Linked {
  readonly kind: "binary";
  readonly operator: "decimal";
  readonly left?: Argument;
  readonly right?: Argument;
}

export type BinaryNode = InfixNode | SubscriptNode | DecimalNode;
export type BinaryOperator = BinaryNode["operator"];

/** `?` is a filter, and an accessor; the others are operators. */
export interface PrefixNode extends Linked {
  readonly kind: "unary";
  readonly operator: "exists" | "!" | "is unknown" | "+" | "-" | "?";
  readonly operand: Node;
}

/** A date or time method; the operand is its template or precision. */
export interface DatetimeNode extends Linked {
  readonly kind: "unary";
  readonly operator: DatetimeMethod;
  readonly operand?: Argument;
}

export type UnaryNode = PrefixNode | DatetimeNode;
export type UnaryOperator = UnaryNode["operator"];

export type Node =
  | ConstNode
  | StringNode
  | IntegerNode
  | NumericNode
  | VariableNode
  | KeyNode
  | AnyNode
  | ArrayIndexNode
  | RegexNode
  | MethodNode
  | BinaryNode
  | UnaryNode;
