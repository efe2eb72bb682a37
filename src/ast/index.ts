export * as build from "./build.js";
export type {
  AnyNode,
  ArrayIndexNode,
  BinaryNode,
  BinaryOperator,
  Constant,
  ConstNode,
  IntegerNode,
  KeyNode,
  MethodName,
  MethodNode,
  Node,
  NumericNode,
  Path,
  RegexNode,
  StringNode,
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
