import { survey } from "../plan/survey.js";
import type { Plan } from "../plan/types.js";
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

/** Makes a Set of each list that the path only looks things up in, as in `$.id == $ids[*]`. A lookup is then one step. */
export function withSets(config: JobConfig, plan: Plan): JobConfig {
  const { orderedVariables } = survey(plan);
  const entries = Object.entries(config.variables).map(([name, value]) => [
    name,
    Array.isArray(value) && !orderedVariables.has(name) ? new Set(value) : value,
  ]);
  return { ...config, variables: Object.fromEntries(entries) };
}
