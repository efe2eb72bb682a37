import type { Method, StatementMethod } from "../plan/types.js";
import { isSet } from "../runtime/items.js";
import { isUniform } from "../runtime/lists.js";
import { findVariable } from "../runtime/results.js";
import { settingsOf, type Config } from "../runtime/settings.js";
import { answersOf, isStream, valuesOf } from "../runtime/streams.js";
import { Adapter, isOneValue, type Adapt } from "./adapter.js";

export { Adapter, type Adapt };

/** A Set of strings or numbers is left for the engines, which look items up in it without going through it. */
function variableView(value: unknown, adapter: Adapter): unknown {
  return isSet(value) && isUniform(value) ? value : adapter.view(value);
}

export function configFor(config: Config, names: readonly string[], adapter: Adapter): Config {
  const variables = Object.fromEntries(names.map(name => [name, variableView(findVariable(config, name), adapter)]));
  return { ...settingsOf(config), variables };
}

/** A method that adapts its input. `variables` are the names that its path uses. */
export function adapting(adapt: Adapt, variables: readonly string[], name: StatementMethod, method: Method): Method {
  const onDocument: Method = (doc, given) => {
    const adapter = new Adapter(adapt);
    const config = configFor(given, variables, adapter);
    const found = method(adapter.view(doc), config);
    const made = new Map<unknown, unknown>();
    const result = (item: unknown): unknown =>
      item === config!.defaultOnEmpty || item === config!.defaultOnError ? item : adapter.result(item, made);
    return name === "all" || name === "values"
      ? Array.from(found as Iterable<unknown>, result)
      : name === "first"
        ? result(found)
        : found;
  };
  const isMany = (input: unknown): input is object => isStream(input) && !isOneValue(input);
  if (name === "values")
    return (input, config) =>
      valuesOf(isMany(input) ? input : [input].values(), onDocument as Method<unknown[]>, config);
  return name === "exists"
    ? (input, config) => (isMany(input) ? answersOf(input, onDocument, config) : onDocument(input, config))
    : onDocument;
}
