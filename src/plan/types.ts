// The plan: what a path does, with mode and dialect already decided. Both engines are built from it.
import type { Dialect } from "../ast/dialects.js";
import type { ArithmeticOperator } from "../ast/nodes.js";
import type { Levels } from "../runtime/descent.js";
import type { Site } from "../runtime/errors.js";
import type * as runtime from "../runtime/index.js";
import type { Decimal } from "../runtime/numbers/decimal.js";
import type { RegexFactory } from "../runtime/regex/matcher.js";
import type { Config } from "../runtime/results.js";

export type { ArithmeticOperator };

export type RuntimeName = keyof typeof runtime;

export type Literal = string | number | bigint | boolean | null | Decimal;

/** What evaluating a part can do and what it depends on, as a set of bits. */
export const Effect = {
  /** May end in a fault, which a predicate turns into unknown. */
  Fails: 1,
  /** May throw an error that nothing suppresses, a missing variable aside. Then no evaluation can be skipped. */
  Throws: 2,
  Variable: 4,
  Current: 8,
  Last: 16,
  /** Does more per item than read it. */
  Costly: 32,
} as const;

export interface Part {
  readonly effects: number;
  /** The number of parts in it, itself included. */
  readonly size: number;
}

export interface Plan {
  readonly source: string;
  readonly lax: boolean;
  readonly dialect: Dialect;
  readonly variables: readonly string[];
  /** How many values a call keeps; parts name theirs by `slot`. */
  readonly slots: number;
  readonly maxSteps: number | undefined;
  readonly regex: RegexFactory | undefined;
  /** The items, as the caller gets them. */
  readonly items: Chain;
  /** The same items for a method that only asks whether there is one. */
  readonly existence: Chain;
  /** Set when the whole path is a predicate. */
  readonly predicate: Predicate | undefined;
}

/** A head gives items, and each step maps an item to any number of items. */
export interface Chain extends Part {
  readonly head: Head;
  readonly steps: readonly Step[];
  readonly site: Site;
}

export type Head =
  | { readonly kind: "root" | "current" | "last" }
  | { readonly kind: "literal"; readonly value: Literal }
  | { readonly kind: "variable"; readonly name: string; readonly site: Site }
  | { readonly kind: "truth"; readonly predicate: Predicate }
  | Arithmetic
  | List;

export interface Arithmetic {
  readonly kind: "arithmetic";
  readonly first: Chain;
  readonly operations: readonly Operation[];
}

export interface Operation {
  readonly operator: ArithmeticOperator;
  readonly operand: Chain;
  readonly site: Site;
}

/** A chain that runs to its end before any of its items goes on. With a `slot`, it runs once per call. */
export interface List {
  readonly kind: "list";
  readonly chain: Chain;
  readonly slot?: number;
}

export type Step = Unwrap | Member | Members | Elements | Index | Descend | Filter | KeyValue | Convert | Spend;

/** An array's elements, or any other item as it is: lax mode's `[*]`, and its implicit unwrapping. */
export interface Unwrap {
  readonly kind: "unwrap";
  /** The usual case here: an array at `[*]`, a lone item before most steps, and either before a filter. */
  readonly usually: "array" | "item" | "either";
}

/** A step on an item of the wrong shape fails if it is `strict`, and otherwise gives nothing. */
interface Structural {
  readonly strict: boolean;
  readonly site: Site;
}

export interface Member extends Structural {
  readonly kind: "member";
  readonly key: string;
}

/** `.*` */
export interface Members extends Structural {
  readonly kind: "members";
  readonly keyOrder: Dialect["keyOrder"];
}

/** Strict mode's `[*]`. */
export interface Elements extends Structural {
  readonly kind: "elements";
}

export interface Index extends Structural {
  readonly kind: "index";
  /** Whether a lone item counts as an array of one. */
  readonly wraps: boolean;
  readonly subscripts: readonly Subscript[];
}

export interface Subscript {
  readonly from: Bound;
  readonly to: Bound | undefined;
  readonly site: Site;
}

/** An index known from the path alone, counted from the start or from `last`. */
export interface FixedBound {
  readonly offset: number;
  readonly fromLast: boolean;
}

export type Bound = FixedBound | Chain;

export interface Descend {
  readonly kind: "descend";
  readonly levels: Levels;
  readonly keyOrder: Dialect["keyOrder"];
  readonly site: Site;
}

export interface Filter {
  readonly kind: "filter";
  readonly predicate: Predicate;
}

export interface KeyValue {
  readonly kind: "keyvalue";
  /** Where a call keeps the ids that it has handed out. */
  readonly slot: number;
  readonly site: Site;
}

/** An argument of a runtime function, after the item. */
export type Argument =
  | { readonly kind: "value"; readonly value: string | number }
  | { readonly kind: "function"; readonly name: RuntimeName }
  | { readonly kind: "template"; readonly text: string }
  | { readonly kind: "zone" | "site" };

export type ItemType = "number" | "string" | "boolean" | "datetime";

/** One item to one item or a fault, by a function of the runtime. */
export interface Convert {
  readonly kind: "convert";
  readonly call: RuntimeName;
  readonly args: readonly Argument[];
  readonly gives: ItemType | undefined;
  /** What a fault does; "never" when there are none. */
  readonly onFault: "fail" | "skip" | "never";
  readonly throws: boolean;
  /** Gives the result's order as a plain number without building the result; see runtime/datetime/iso.ts. */
  readonly key?: RuntimeName | undefined;
  /** Whether the item comes from the path or the config, and so seldom changes between calls. */
  readonly steady?: boolean;
  readonly site: Site;
}

/** Charges the item to `maxSteps`. */
export interface Spend {
  readonly kind: "spend";
  readonly call: "spend" | "spendOnKeys";
  readonly site: Site;
}

export type Predicate = Junction | Negation | Exists | Compare | Match | Among;

export interface Junction extends Part {
  readonly kind: "and" | "or";
  readonly operands: readonly Predicate[];
}

export interface Negation extends Part {
  readonly kind: "not" | "unknown";
  readonly operand: Predicate;
}

export interface Exists extends Part {
  readonly kind: "exists";
  readonly chain: Chain;
  /** Set when it is evaluated once per call. */
  readonly slot?: number;
}

export type Ordering = "equal" | "notEqual" | "less" | "lessOrEqual" | "greater" | "greaterOrEqual";
export type Relation = Ordering | "startsWith" | "endsWith" | "contains";

/** A test of each item on the left against each on the right. */
export interface Compare extends Part {
  readonly kind: "compare";
  readonly relation: Relation;
  readonly left: Chain;
  readonly right: Chain;
  readonly site: Site;
}

export interface Match extends Part {
  readonly kind: "match";
  readonly left: Chain;
  /** In JavaScript's syntax. */
  readonly pattern: string;
  readonly flags: string;
  readonly site: Site;
}

/** Equality with any of several literals of one type. */
export interface Among extends Part {
  readonly kind: "among";
  readonly left: Chain;
  readonly values: readonly string[] | readonly number[];
  readonly site: Site;
}

/** The predicates that test items one by one. */
export type ItemTest = Compare | Match | Among;

export const METHOD_NAMES = ["exists", "values", "all", "first", "match", "test"] as const;

/** What an engine makes of a plan: one function for each method of a statement. */
export type MethodName = (typeof METHOD_NAMES)[number];
export type Method<Result = unknown> = (input: unknown, config?: Config) => Result;
