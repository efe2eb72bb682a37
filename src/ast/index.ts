export * as build from "./build.js";
export type {
  AnyNode,
  ArrayIndexNode,
  BinaryNode,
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
  VariableNode,
} from "./nodes.js";
export { parse, type ParseOptions } from "./parse.js";
export { print } from "./print.js";
export { walk } from "./walk.js";
export type { Span } from "../runtime/errors.js";
