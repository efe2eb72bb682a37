// What is wrong with a rule, found before any event reaches it.
import { callOf, isCall } from "../ast/methods.js";
import type { Node, Path } from "../ast/nodes.js";
import { walk } from "../ast/walk.js";
import { lint, type LintWarning } from "../lint/index.js";
import { SqlJsonPathError, type Site } from "../runtime/errors.js";
import { sqlTemplate, toSqlDatetimeWith, variable } from "../runtime/index.js";
import { variablesOf, zoneOf } from "../runtime/settings.js";
import { checkNames, checkOptions, type CheckedOptions } from "../statement/options.js";
import { prepare } from "../statement/prepare.js";
import { snapshot, type RuleConfig } from "./config.js";

export interface RuleProblems {
  /** Each would make `add` throw, or the rule fail on an event. */
  readonly errors: SqlJsonPathError[];
  readonly warnings: LintWarning[];
}

/** Throws what evaluating the node would throw, whatever the document. */
function tryNode(node: Node, site: Site, config: RuleConfig | undefined, { dialect }: CheckedOptions): void {
  if (node.kind === "variable") variable(config, node.name, site);
  if (!isCall(node) || dialect.name !== "postgres") return;
  const { name, args } = callOf(node);
  if (name === "datetime" && args.length > 0) toSqlDatetimeWith("", site, sqlTemplate(args[0]!.value));
}

export function problemsOf(path: string | Path, given: RuleConfig | undefined, options: CheckedOptions): RuleProblems {
  const errors = new Map<string, SqlJsonPathError>();
  function attempt<Result>(run: () => Result): Result | undefined {
    try {
      return run();
    } catch (error) {
      if (!(error instanceof SqlJsonPathError)) throw error;
      if (!errors.has(error.reason)) errors.set(error.reason, error);
      return undefined;
    }
  }

  const prepared = attempt(() => prepare(path, options));
  attempt(() => checkNames(given));
  attempt(() => checkOptions({ variables: variablesOf(given) }));
  attempt(() => checkOptions({ timeZone: zoneOf(given) }));
  if (!prepared) return { errors: [...errors.values()], warnings: [] };

  const { source, variables } = prepared.plan;
  const config = attempt(() => snapshot(given, variables, options));
  walk(prepared.ast, node => void attempt(() => tryNode(node, { source, ...node.span! }, config, options)));
  return { errors: [...errors.values()], warnings: lint(source, { dialect: options.dialect.name, asFilter: true }) };
}
