// `overJson`: a statement or a RuleSet over the JSON text of one document.
import { BaseRuleSet } from "../rules/rule-set.js";
import { isContainer } from "../runtime/items.js";
import type { Config } from "../runtime/results.js";
import type { Selection } from "../scanner/selection.js";
import { badOption } from "../statement/options.js";
import type { StatementFacts } from "../statement/prepare.js";
import type { Rest, SqlJsonPathStatement } from "../statement/types.js";
import { factsOf, type TableFacts } from "../table/reads.js";
import type { JsonTable, TableConfig } from "../table/types.js";
import { RecordError } from "./errors.js";
import { limitOf, type SizeOptions } from "./options.js";
import { valueOf } from "./json-record.js";
import { selectionForRules, selectionForTable, selectionsFor, type Selections } from "./selecting.js";

export type JsonText = string | Uint8Array;

interface Routed {
  /** `"wasm"` when the scanner picks out what the path reads, and `"parse"` when all is left to `JSON.parse`. */
  readonly route: "wasm" | "parse";
}

const METHODS = ["test", "exists", "all", "first", "match"] as const;
type TextMethod = (typeof METHODS)[number];

/** A statement's methods, with JSON text in the place of the document. */
export interface JsonStatement<Variable extends string = never> extends Routed {
  readonly test: <OnError = never>(text: JsonText, ...rest: Rest<Variable, unknown, OnError>) => boolean | OnError;
  readonly exists: this["test"];
  readonly all: (text: JsonText, ...rest: Rest<Variable>) => unknown[];
  readonly first: (text: JsonText, ...rest: Rest<Variable>) => unknown;
  readonly match: <OnEmpty = never, OnError = never>(
    text: JsonText,
    ...rest: Rest<Variable, OnEmpty, OnError>
  ) => boolean | null | OnEmpty | OnError;
}

export interface JsonRuleSet<Id = unknown> extends Routed {
  readonly match: (text: JsonText) => Id[];
  readonly some: (text: JsonText) => boolean;
}

export interface JsonTextTable<Row = Record<string, unknown>> extends Routed, Pick<JsonTable, "columns"> {
  readonly all: (text: JsonText, config?: TableConfig) => Row[];
}

/** Unlike `instanceof`, this knows a `Uint8Array` of another realm. */
const isBytes = (text: unknown): boolean =>
  ArrayBuffer.isView(text) && (text as Uint8Array)[Symbol.toStringTag] === "Uint8Array";

/** The document, or as much of it as the selection keeps. */
function documentIn(text: JsonText, selection: Selection | undefined, limit: number): unknown {
  if (typeof text !== "string" && !(text instanceof Uint8Array) && !isBytes(text)) {
    badOption("overJson takes JSON text, as a string or a Uint8Array. For a parsed value, use the statement itself");
  }
  const value = valueOf(text, 1, {
    limit,
    selection,
    format: undefined,
    ignoresNumbers: false,
    prefilter: undefined,
    indentOf: undefined,
  });
  if (value instanceof RecordError) throw value;
  return value;
}

function overStatement(statement: StatementFacts, limit: number): Routed {
  const methods = statement as unknown as Record<TextMethod, (doc: unknown, config: Config) => unknown>;
  let known: Selections | undefined;
  const selections = (): Selections => (known ??= selectionsFor(statement));

  function wrap(name: TextMethod): (text: JsonText, config: Config) => unknown {
    let method: (typeof methods)[TextMethod] | undefined;
    if (name !== "all" && name !== "first") {
      return (text, config) => (method ??= methods[name])(documentIn(text, selections().forTests, limit), config);
    }
    return (text, config) => {
      const { forItems, mayGiveRoot } = selections();
      const result = (method ??= methods[name])(documentIn(text, forItems, limit), config);
      const isPartial = mayGiveRoot && (name === "all" ? (result as unknown[]).some(isContainer) : isContainer(result));
      return isPartial ? method(documentIn(text, undefined, limit), config) : result;
    };
  }

  return {
    ...Object.fromEntries(METHODS.filter(name => name in statement).map(name => [name, wrap(name)])),
    get route() {
      return selections().forTests ? "wasm" : "parse";
    },
  };
}

function overRules<Id>(rules: BaseRuleSet<Id>, limit: number): JsonRuleSet<Id> {
  const selection = selectionForRules(rules);
  return {
    match: text => rules.match(documentIn(text, selection(true), limit)),
    some: text => rules.some(documentIn(text, selection(true), limit)),
    get route() {
      return selection() ? "wasm" : "parse";
    },
  };
}

function overTable({ all, columns }: JsonTable, facts: TableFacts, limit: number): JsonTextTable {
  let known: { selection: Selection | undefined } | undefined;
  const selection = (): Selection | undefined => (known ??= { selection: selectionForTable(facts) }).selection;
  return {
    all: (text, config) => all(documentIn(text, selection(), limit), config),
    columns,
    get route() {
      return selection() ? "wasm" : "parse";
    },
  };
}

/** Gives the same answers as the target does on the parsed text, without building what its paths do not read. */
export function overJson<Id>(rules: BaseRuleSet<Id>, options?: SizeOptions): JsonRuleSet<Id>;
export function overJson<Row>(table: JsonTable<Row>, options?: SizeOptions): JsonTextTable<Row>;
export function overJson<Variable extends string = never>(
  statement: SqlJsonPathStatement<Variable>,
  options?: SizeOptions,
): JsonStatement<Variable>;
/** A statement that was precompiled with some of its methods has the same ones here. */
export function overJson<Statement extends StatementFacts>(
  statement: Statement,
  options?: SizeOptions,
): Pick<Statement, TextMethod & keyof Statement> & Routed;
export function overJson(target: BaseRuleSet<unknown> | JsonTable | StatementFacts, options?: SizeOptions): Routed {
  const limit = limitOf(options);
  if (target instanceof BaseRuleSet) return overRules(target, limit);
  const facts = factsOf(target);
  if (facts) return overTable(target as JsonTable, facts, limit);
  const statement = target as StatementFacts;
  if (typeof statement?.source !== "string") badOption("overJson takes a compiled statement or a RuleSet, or a table");
  return overStatement(statement, limit);
}
