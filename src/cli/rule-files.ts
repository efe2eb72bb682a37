// The two kinds of file that `--rules` reads.
import { compile, RuleSet, SqlJsonPathError, type CompileOptions, type StoredRuleSet } from "../index.js";
import { stringify } from "../json/stringify.js";
import { isStored } from "../rules/stored.js";
import { isJsonObject } from "../runtime/items.js";
import { Failure, within } from "./failure.js";
import { JsonFile, type Entry, type TextFile } from "./files.js";
import { requireVariables, type JobConfig } from "./variables.js";

function onError(error: Error, id: unknown): never {
  if (!(error instanceof SqlJsonPathError)) throw error;
  throw new SqlJsonPathError(error.code, `Rule ${stringify(id)}: ${error.reason}`);
}

function requireVariablesOf(path: string, options: CompileOptions, config: { readonly variables: object }): void {
  if (/\$[^\s.[]/.test(path)) requireVariables(compile(path, options).variables, config);
}

/** What a RuleSet's `toJSON` gave. */
async function storedRules(
  json: StoredRuleSet,
  file: string,
  options: CompileOptions,
  shared: JobConfig,
): Promise<RuleSet> {
  const rules = await within(file, () => RuleSet.from(json, { ...options, ...shared, onError }));
  for (const [id, rule] of rules)
    await within(`${file}: Rule ${stringify(id)}`, () =>
      requireVariablesOf(rule.path, { dialect: json.dialect }, rule),
    );
  return rules;
}

/** An object from each id to a path, or to a path and its variables. */
async function namedRules(entries: readonly Entry[], options: CompileOptions, shared: JobConfig): Promise<RuleSet> {
  const rules = new RuleSet({ ...options, onError });
  for (const { name, value, place } of entries) {
    await within(`${place}: Rule ${JSON.stringify(name)}`, () => {
      const { path, variables = {}, ...unknown } = isJsonObject(value) ? value : { path: value };
      if (typeof path !== "string" || !isJsonObject(variables) || Object.keys(unknown).length > 0) {
        throw new Failure('Expected a path, or { "path": ..., "variables": { ... } }');
      }
      const config = { ...shared, variables: { ...shared.variables, ...variables } };
      requireVariablesOf(path, options, config);
      rules.add(name, path, config);
    });
  }
  return rules;
}

export function rulesIn(given: TextFile, options: CompileOptions, shared: JobConfig): Promise<RuleSet> {
  const json = new JsonFile(given);
  return isStored(json.value)
    ? storedRules(json.value as unknown as StoredRuleSet, json.file, options, shared)
    : namedRules(json.entries(), options, shared);
}
