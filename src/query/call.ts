// How a call starts. This is where the options `variables`, `timeZone`, `adapt` and `maxSteps` take effect.
import { Adapter, type Adapt } from "../adapt/adapter.js";
import { isConverted } from "../adapt/containers.js";
import type { Method, StatementMethod } from "../plan/types.js";
import type { Budget } from "../runtime/budget.js";
import { filledIn, type Defaults } from "../runtime/defaults.js";
import { isSet } from "../runtime/items.js";
import { isUniform } from "../runtime/lists.js";
import { findVariable } from "../runtime/results.js";
import { settingsOf, variablesOf, type Config, type Settings } from "../runtime/settings.js";
import { answersOf, isStream, valuesOf } from "../runtime/streams.js";

/** What every call of a path, or of the paths of a table, starts from. */
export interface Setup {
  /** The names that the path uses. */
  readonly variables: readonly string[];
  readonly defaults: Defaults | undefined;
  readonly adapt: Adapt | false | undefined;
  readonly maxSteps: number | undefined;
}

/** One call on one document. An engine takes it in the place of a config. */
export interface Call extends Settings {
  readonly budget: Budget | undefined;
  /** Whether it has no variables but the defaults. */
  readonly usesDefaults: boolean;
  /** The document as an engine takes it. */
  readonly view: (doc: unknown) => unknown;
  /** An item as the caller gets it. */
  readonly result: (item: unknown) => unknown;
}

export const asItIs = (item: unknown): unknown => item;

export function begin({ variables: names, defaults, adapt, maxSteps }: Setup, config: Config, steps = maxSteps): Call {
  const settings = defaults ? filledIn(config, defaults, names) : settingsOf(config);
  const { variables, timeZone, silent, defaultOnEmpty, defaultOnError } = settings;
  const [budget, usesDefaults] = [steps === undefined ? undefined : { left: steps }, !variablesOf(config)];
  const call = {
    variables,
    timeZone,
    silent,
    defaultOnEmpty,
    defaultOnError,
    budget,
    usesDefaults,
    view: asItIs,
    result: asItIs,
  };
  if (!adapt) return call;
  const adapter = new Adapter(adapt);
  // The engines look an item up in a Set of strings or numbers without going through it.
  const variableView = (value: unknown): unknown => (isSet(value) && isUniform(value) ? value : adapter.view(value));
  call.variables = Object.fromEntries(names.map(name => [name, variableView(findVariable(settings, name))]));
  call.view = doc => adapter.view(doc);
  call.result = item => (item === defaultOnEmpty || item === defaultOnError ? item : adapter.result(item));
  return call;
}

/** The input of `values` as a stream. Under `adapt`, an iterable such as a Map is one document. */
export const streamOf = (input: unknown, adapt: Setup["adapt"]): unknown =>
  adapt && isStream(input) && isConverted(input) ? [input].values() : input;

/** A statement's method under `adapt`. */
export function adapting(adapt: Adapt, variables: readonly string[], name: StatementMethod, method: Method): Method {
  const setup = { variables, adapt, defaults: undefined, maxSteps: undefined };
  const onDocument: Method = (doc, config) => {
    const call = begin(setup, config);
    const found = method(call.view(doc), call);
    return name === "all" || name === "values"
      ? Array.from(found as Iterable<unknown>, call.result)
      : call.result(found);
  };
  if (name === "values")
    return (input, config) => valuesOf(streamOf(input, adapt), onDocument as Method<unknown[]>, config);
  if (name !== "exists") return onDocument;
  return (input, config) =>
    isStream(input) && !isConverted(input) ? answersOf(input, onDocument, config) : onDocument(input, config);
}
