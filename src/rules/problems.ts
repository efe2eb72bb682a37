// What is wrong with a rule, found before any event reaches it.
import { callOf, isCall } from "../ast/methods.js";
import type { Node, Path } from "../ast/nodes.js";
import { walk } from "../ast/walk.js";
import { warningsOf, type LintWarning } from "../lint/index.js";
import { SqlJsonPathError, type Site } from "../runtime/errors.js";
import { sqlTemplate, toSqlDatetimeWith, variable } from "../runtime/index.js";
import { optionOf, variablesOf, zoneOf } from "../runtime/settings.js";
import { QUERY_OPTIONS, type QueryOptions } from "../query/options.js";
import { Query } from "../query/query.js";
import type { SchemaReader } from "../schema/reader.js";
import { checkRuleNames, RULE_OPTIONS, snapshot, type CheckConfig, type RuleConfig } from "./config.js";

export interface RuleProblems {
  /** Each would make `add` throw, or the rule fail on an event, or else it kept the schema from being used. */
  readonly errors: SqlJsonPathError[];
  readonly warnings: LintWarning[];
}

/** Throws what evaluating the node would throw, whatever the document. */
function tryNode(node: Node, site: Site, config: RuleConfig | undefined, { dialect }: QueryOptions): void {
  if (node.kind === "variable") variable(config, node.name, site);
  if (!isCall(node) || dialect.name !== "postgres") return;
  const { name, args } = callOf(node);
  if (name === "datetime" && args.length > 0) toSqlDatetimeWith("", site, sqlTemplate(args[0]!.value));
}

export function problemsOf(
  path: string | Path,
  given: CheckConfig | undefined,
  options: QueryOptions & { readonly schema: SchemaReader | undefined },
): RuleProblems {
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

  const query = attempt(() => new Query(path, options));
  attempt(() => checkRuleNames(given));
  attempt(() => QUERY_OPTIONS.variables(variablesOf(given), "variables"));
  attempt(() => QUERY_OPTIONS.timeZone(zoneOf(given), "timeZone"));
  const coming = attempt(() => RULE_OPTIONS.eventVariables(optionOf(given, "eventVariables"), "eventVariables"));
  if (!query) return { errors: [...errors.values()], warnings: [] };

  const { source, variables } = query;
  const config = attempt(() => snapshot(given, variables, options));
  walk(query.tree(), node => {
    if (node.kind !== "variable" || !coming?.includes(node.name))
      attempt(() => tryNode(node, { source, ...node.span! }, config, options));
  });
  const warnings = attempt(() => warningsOf(query, true, options.schema, config?.variables)) ?? warningsOf(query, true);
  return { errors: [...errors.values()], warnings };
}
