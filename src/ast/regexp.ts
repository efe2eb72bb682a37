import { NOWHERE } from "../runtime/errors.js";
import { optionOf } from "../runtime/settings.js";
import { dialectNamed } from "./dialects.js";
import type { RegexNode } from "./nodes.js";
import type { ParseOptions } from "./parse.js";

/** The `RegExp` that a `like_regex` node matches with. It is a function because nodes are plain data. */
export function toRegExp(node: RegexNode, options?: ParseOptions): RegExp {
  const { pattern, flags } = dialectNamed(optionOf(options, "dialect")).translateRegex(
    node.pattern,
    node.flags,
    NOWHERE,
  );
  return new RegExp(pattern, flags);
}
