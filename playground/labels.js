// What a user would call each node of a path's tree.
import { callOf, isCall } from "../dist/src/ast/methods.js";
import { namesIn } from "../dist/src/ast/roles.js";

const CONSTANTS = {
  root: "the document",
  current: "the item being tested",
  last: "the last index",
  anyArray: "every element",
  anyKey: "every member",
};

// prettier-ignore
const OPERATORS = {
  "&&": "and", "||": "or", "!": "not", "?": "keep the items where",
  "==": "equals", "!=": "differs from", "<": "is less than", "<=": "is at most", ">": "is more than", ">=": "is at least",
  "+": "plus", "-": "minus", "*": "times", "/": "divided by", "%": "remainder",
};

function levelsOf({ first, last }) {
  if (first === "last" && last === "last") return "every scalar below";
  if (first === 0 && last === "last") return "everything at any depth";
  return first === last ? `everything at level ${first}` : `everything at levels ${first} to ${last}`;
}

const quoted = JSON.stringify;

export function labelOf(node) {
  if (isCall(node)) return `method ${callOf(node).name}`;
  switch (node.kind) {
    case "const":
      return CONSTANTS[node.value] ?? node.value;
    case "key":
      return `member ${quoted(node.name)}`;
    case "variable":
      return `variable ${quoted(node.name)}`;
    case "string":
      return `text ${quoted(node.value)}`;
    case "any":
      return levelsOf(node);
    case "arrayIndex":
      return namesIn(node) ? "these members" : "these elements";
    case "regex":
      return `matches the pattern ${quoted(node.pattern)}${node.flags && ` with flags ${node.flags}`}`;
    case "binary":
    case "unary":
      if (node.operator === "to") return node.right ? "range" : node.left.kind === "string" ? "name" : "index";
      return OPERATORS[node.operator] ?? node.operator;
    default:
      return `number ${node.value}`;
  }
}
