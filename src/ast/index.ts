export * as build from "./build.js";
export type { CallNode } from "./methods.js";
export type {
  AnyNode,
  ArithmeticOperator,
  ArrayIndexNode,
  BinaryNode,
  BinaryOperator,
  ComparisonOperator,
  Constant,
  ConstNode,
  InfixNode,
  IntegerNode,
  KeyNode,
  Level,
  LogicalOperator,
  MethodName,
  MethodNode,
  Node,
  NumericNode,
  Path,
  PrefixNode,
  RegexNode,
  StringNode,
  SubscriptNode,
  UnaryNode,
  UnaryOperator,
  VariableNode,
} from "./nodes.js";
export { parse, type ParseOptions } from "./parse.js";
export { print } from "./print.js";
export { toRegExp } from "./regexp.js";
export { jsonpath } from "./template.js";
export { walk } from "./walk.js";
export type { Span } from "../runtime/errors.js";
