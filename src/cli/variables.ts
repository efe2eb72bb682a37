import type { Node, Path } from "../ast/nodes.js";
import { isConst, isInfix, nextOf } from "../ast/roles.js";
import { walk } from "../ast/walk.js";
import { Failure } from "./failure.js";
import { JsonFile, parseJson } from "./files.js";
import type { Job } from "./job.js";

export interface JobConfig {
  readonly variables: Readonly<Record<string, unknown>>;
  readonly timeZone: string | undefined;
}

/** A flag overrules a file, and a later file an earlier one. */
export const variablesOf = ({ variableFiles, variables }: Job): JobConfig["variables"] =>
  Object.fromEntries([
    ...variableFiles
      .flatMap(file => new JsonFile(file).entries('variables, such as { "ids": [1, 2] }'))
      .map(({ name, value }) => [name, value] as const),
    ...variables.map(([name, json]) => [name, parseJson(json, `--json-var ${name}`)] as const),
  ]);

export function requireVariables(names: readonly string[], { variables }: { readonly variables: object }): void {
  const missing = names.find(name => !Object.hasOwn(variables, name));
  if (missing !== undefined)
    throw new Failure(`The path uses $${missing}; give it with --var ${missing}=TEXT or --json-var ${missing}=JSON`);
}

const isWholeList = (next: Node | undefined): boolean => !next || (isConst(next, "anyArray") && !nextOf(next));

/** Makes a Set of each list that the path only looks things up in, as in `$.id == $ids[*]`. A lookup is then one step. */
export function withSets(config: JobConfig, path: Path): JobConfig {
  const [lookups, others] = [new Set<Node>(), new Set<string>()];
  walk(path, node => {
    if (isInfix(node) && node.operator === "==") lookups.add(node.left).add(node.right);
    if (node.kind === "variable" && !(lookups.has(node) && isWholeList(nextOf(node)))) others.add(node.name);
  });
  const entries = Object.entries(config.variables).map(([name, value]) => [
    name,
    Array.isArray(value) && !others.has(name) ? new Set(value) : value,
  ]);
  return { ...config, variables: Object.fromEntries(entries) };
}
