import type { Path } from "../ast/nodes.js";
import { accessorsOf } from "../ast/roles.js";
import { walk } from "../ast/walk.js";
import type { Span } from "../runtime/errors.js";
import { checkOptions } from "../statement/options.js";
import { prepare } from "../statement/prepare.js";
import type { CompileOptions } from "../statement/types.js";
import { backspace, duplicateDescendants, lengthMember, notIn, unwrappedSize } from "./checks.js";
import { findNeverTrue } from "./never-true.js";

const CHECKS = {
  "duplicate-descendants": duplicateDescendants,
  "not-in": notIn,
  "unwrapped-size": unwrappedSize,
  backspace,
  "length-member": lengthMember,
};

export interface LintWarning {
  readonly code: keyof typeof CHECKS | "never-true";
  readonly message: string;
  readonly span: Span;
}

/** Warnings about a valid path, in the order of its text. An invalid path throws, as it does in `compile`. */
export function lint(path: string | Path, options?: CompileOptions): LintWarning[] {
  const { dialect } = checkOptions(options);
  const { ast, plan } = prepare(path, { dialect });
  const warnings: LintWarning[] = [];
  const add = (code: LintWarning["code"], { start, end }: Span, message: string): void =>
    void warnings.push({ code, message, span: { start, end } });

  const context = { lax: ast.lax, dialect: dialect.name, resultSteps: new Set(accessorsOf(ast.root)) };
  walk(ast, node => {
    for (const [code, check] of Object.entries(CHECKS)) {
      check(node, context, (at, message) => add(code as keyof typeof CHECKS, at.span!, message));
    }
  });
  findNeverTrue(plan, (site, message) => add("never-true", site, message));
  return warnings.sort((a, b) => a.span.start - b.span.start);
}
