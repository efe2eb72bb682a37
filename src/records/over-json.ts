// `overJson`: a statement or a RuleSet over the JSON text of one document.
import { handleOf } from "../query/handle.js";
import { badOption, readOptions } from "../query/options.js";
import { Query, readerOf, type AnyStatement } from "../query/query.js";
import type { EventConfig } from "../rules/config.js";
import type { BaseRuleSet } from "../rules/rule-set.js";
import { isContainer } from "../runtime/items.js";
import { optionOf, type Config } from "../runtime/settings.js";
import { RULED_OUT } from "../scanner/scanner.js";
import type { Selection } from "../scanner/selection.js";
import type { Rest, SqlJsonPathStatement, StatementConfig } from "../statement/types.js";
import type { JsonTable, TableConfig } from "../table/types.js";
import { trace, type Trace, type TraceOptions } from "../trace/index.js";
import type { JsonText } from "./changes/text.js";
import { changesOver, type JsonChanges } from "./json-changes.js";
import { documentIn } from "./json-text.js";
import { RECORD_OPTIONS, SCAN_OPTIONS, type RecordOptions, type ScanOptions } from "./options.js";
import { screenedForTest, selecting } from "./selecting.js";

type JsonOptions = RecordOptions & ScanOptions;

// A type, since a user's declarations can spell that out, but would need a name for an interface.
type Routed = {
  /** `"wasm"` when the scanner picks out what the path reads, and `"parse"` when all is left to `JSON.parse`. */
  readonly route: "wasm" | "parse";
};

const METHODS = ["test", "exists", "all", "first", "match", "some"] as const;
const CHANGES = ["locate", "update", "remove", "set", "pick"] as const;
type TextMethod = (typeof METHODS)[number];
type StatementFacts = Pick<SqlJsonPathStatement, "source" | "dialect"> & Partial<Pick<SqlJsonPathStatement, "engine">>;

/** A statement's methods, with JSON text in the place of the document. */
export interface JsonStatement<Variable extends string = never> extends Routed, JsonChanges<Variable> {
  readonly test: <OnError = never>(text: JsonText, ...rest: Rest<Variable, unknown, OnError>) => boolean | OnError;
  readonly exists: this["test"];
  readonly all: (text: JsonText, ...rest: Rest<Variable>) => unknown[];
  readonly first: (text: JsonText, ...rest: Rest<Variable>) => unknown;
  readonly match: <OnEmpty = never, OnError = never>(
    text: JsonText,
    ...rest: Rest<Variable, OnEmpty, OnError>
  ) => boolean | null | OnEmpty | OnError;
  readonly trace: <OnError = never>(
    text: JsonText,
    config?: StatementConfig<unknown, OnError> & TraceOptions,
  ) => Trace<boolean | OnError>;
}

export interface JsonRuleSet<Id = unknown> extends Routed {
  readonly match: (text: JsonText, config?: EventConfig | number) => Id[];
  readonly some: (text: JsonText, config?: EventConfig | number) => boolean;
  readonly trace: (id: Id, text: JsonText, config?: Pick<EventConfig, "variables"> & TraceOptions) => Trace;
}

export interface JsonTextTable<Row = Record<string, unknown>> extends Routed, Pick<JsonTable, "columns"> {
  readonly all: (text: JsonText, config?: TableConfig) => Row[];
}

/** Gives the same answers as the target does on the parsed text, without building what its paths do not read. */
export function overJson<Id>(rules: BaseRuleSet<Id>, options?: JsonOptions): JsonRuleSet<Id>;
export function overJson<Row>(table: JsonTable<Row>, options?: JsonOptions): JsonTextTable<Row>;
export function overJson<Variable extends string = never>(
  statement: SqlJsonPathStatement<Variable>,
  options?: JsonOptions,
): JsonStatement<Variable>;
/** A statement that was precompiled with some of its methods has the same ones here. */
export function overJson<Statement extends StatementFacts>(
  statement: Statement,
  options?: JsonOptions,
): Pick<Statement, TextMethod & keyof Statement> & Pick<JsonStatement, "trace" | "route"> & JsonChanges;
/** Several statements make their changes in one pass. */
export function overJson(statements: readonly AnyStatement[], options?: JsonOptions): Routed & JsonChanges;
export function overJson(
  given: BaseRuleSet<unknown> | JsonTable | StatementFacts | readonly AnyStatement[],
  options?: JsonOptions,
): Routed {
  const { maxRecordSize: limit, numbers, wasm } = readOptions(options, { ...RECORD_OPTIONS, ...SCAN_OPTIONS });
  const context = {
    limit,
    isExact: numbers !== "double",
    format: undefined,
    selection: undefined,
    indentOf: undefined,
  };
  if (Array.isArray(given)) return changesOver([...given], context, wasm);
  const target = given as Exclude<typeof given, readonly unknown[]>;
  if (!handleOf(target) && typeof (target as StatementFacts)?.source !== "string")
    badOption("overJson takes a compiled statement or a RuleSet, or a table");
  const methods = target as unknown as Record<TextMethod, (doc: unknown, config: Config) => unknown>;
  const reader = readerOf(target);
  const [forTests, forItems] = [selecting(reader, false, wasm), selecting(reader, true, wasm)];

  function wrap(name: TextMethod): (text: JsonText, config: Config) => unknown {
    const select = name === "all" || name === "first" ? forItems : forTests;
    const query = name === "test" && reader instanceof Query ? reader : undefined;
    let method: (typeof methods)[TextMethod] | undefined;
    let screening: Selection | undefined;
    return (text, config) => {
      // With no config, the scanner can answer `test` by itself where that is false.
      const selection =
        query && typeof config !== "object" ? (screening ??= screenedForTest(select(), query)) : select(true);
      const doc = documentIn(text, selection, context);
      if (doc === RULED_OUT) return false;
      const result = (method ??= methods[name]).call(target, doc, config);
      const isPartial =
        selection?.mayGiveRoot && (name === "all" ? (result as unknown[]).some(isContainer) : isContainer(result));
      return isPartial ? method!.call(target, documentIn(text, undefined, context), config) : result;
    };
  }

  // A trace looks at members that the path does not read, to find a near name.
  const whole = (text: JsonText): unknown => documentIn(text, undefined, context);
  const rules = "some" in target && "trace" in target ? target : undefined;
  const traced = rules
    ? (id: unknown, text: JsonText, config?: TraceOptions) => rules.trace(id, whole(text), config)
    : (text: JsonText, config?: TraceOptions) => trace(target as SqlJsonPathStatement, whole(text), config);

  const columns = optionOf(target as JsonTable, "columns");
  // Most callers only filter.
  let changes: JsonChanges | undefined;
  const changeNamed =
    (name: keyof JsonChanges) =>
    (...args: unknown[]) =>
      Reflect.apply((changes ??= changesOver([target as AnyStatement], context, wasm))[name], undefined, args);
  return {
    ...(!columns && !rules && Object.fromEntries(CHANGES.map(name => [name, changeNamed(name)]))),
    ...Object.fromEntries(METHODS.filter(name => name in target).map(name => [name, wrap(name)])),
    ...(columns ? { columns } : { trace: traced }),
    get route() {
      return forTests() ? "wasm" : "parse";
    },
  };
}
