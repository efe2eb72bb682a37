// The plan: what a path does, with mode and dialect already decided. Both engines are built from it.
import type { Dialect } from "../ast/dialects.js";
import type { Functions } from "../ast/methods.js";
import type { ArithmeticOperator } from "../ast/nodes.js";
import type { Levels } from "../runtime/descent.js";
import type { Site } from "../runtime/errors.js";
import type * as runtime from "../runtime/index.js";
import type { Decimal } from "../runtime/numbers/decimal.js";
import type { RegexFactory } from "../runtime/regex/matcher.js";
import type { Config } from "../runtime/results.js";
import type { Truth } from "../runtime/truth.js";
import type { GuardedTest } from "./guarded-types.js";

export type { ArithmeticOperator };

export type RuntimeName = keyof typeof runtime;

export type Literal = string | number | bigint | boolean | null | Decimal;

/** What evaluating a part can do and what it reads, as a set of bits. */
export const Effect = {
  /** May end in a fault, which a predicate turns into unknown. */
  Fails: 1,
  /** May throw an error that nothing suppresses. */
  Throws: 2,
  /** Throws if a variable is missing or the time zone is unknown. */
  ThrowsOnBadConfig: 4,
  /** Hands out the ids of `.keyvalue()`, so that skipping it changes the ids that come later. */
  AssignsPairIds: 8,
  /** May do that for pairs of its own making, which are new objects, with new ids, each time that it runs. */
  AssignsFreshPairIds: 16,
  Current: 32,
  Last: 64,
  Root: 128,
  Config: 256,
  Cache: 512,
  Place: 1024,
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
  /** Whether a date method is given the config's time zone. */
  readonly usesZone: boolean;
  /** How many slots of a call's cache the `.keyvalue()` steps take. */
  readonly cacheSize: number;
  readonly maxSteps: number | undefined;
  readonly regex: RegexFactory | undefined;
  readonly functions: Functions | undefined;
  /** Unset for `trace`, and for the reference that the tests hold everything else to. */
  readonly optimises: boolean;
  /** The items, as the caller gets them. */
  readonly items: Chain;
  /** The same items for a method that only asks whether there is one. */
  readonly existence: Chain;
  /** Set when the whole path is a predicate. */
  readonly predicate: Predicate | undefined;
  /** The routes made so far, so that the methods of a module share their functions. */
  readonly routes: Map<string, Route>;
}

/** The plan for one method, with every decision made. The engines only translate it. */
export interface Route {
  readonly plan: Plan;
  /** A predicate whose value is the method's result, or else the chain that the method makes its result from. */
  readonly body: Predicate | Chain;
  /**
   * Whether the route takes for granted that every variable is there and that the time zone is known. A call for
   * which that is not so takes the other route, which raises the error just where PostgreSQL would.
   */
  readonly trustsConfig: boolean;
  /** One slot for each value that a call may cache. */
  readonly emptyCache: readonly undefined[];
}

/** A head gives items, and each step maps an item to any number of items. */
export interface Chain extends Part {
  readonly head: Head;
  readonly steps: readonly Step[];
  readonly site: Site;
  /** Whether evaluation may stop at any item, because no later one could cause a fault or have an effect. */
  readonly stopsEarly?: boolean;
}

export type Head =
  | { readonly kind: "root" | "current" | "last" }
  | { readonly kind: "literal"; readonly value: Literal }
  | { readonly kind: "variable"; readonly name: string; readonly site: Site }
  | { readonly kind: "truth"; readonly predicate: Predicate }
  | Arithmetic
  | List
  | Gathered;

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

/** A chain that runs to its end before any of its items goes on. With a `cacheSlot`, it runs once per call. */
export interface List {
  readonly kind: "list";
  readonly chain: Chain;
  readonly cacheSlot: number | undefined;
}

/** All of a chain's items as one array, for the aggregate that is the first step. */
export interface Gathered {
  readonly kind: "gathered";
  readonly chain: Chain;
  /** Whether there is an array even if it is empty. */
  readonly allowsEmpty: boolean;
}

export type Step =
  | Unwrap
  | Member
  | NameList
  | Members
  | Elements
  | Index
  | Descend
  | Filter
  | KeyValue
  | Convert
  | FunctionCall
  | Spend
  | Locate
  | GiveFound;

/** An array's elements, or any other item as it is: lax mode's `[*]`, and its implicit unwrapping. */
export interface Unwrap {
  readonly kind: "unwrap";
  /** The usual case here: an array at `[*]`, a lone item before most steps, and either before a filter. */
  readonly usually: "array" | "item" | "either";
  /** Set where code may be written for the usual case alone, and start over when it meets the other. */
  readonly mayAssumeUsual?: boolean;
  /** Whether it is the `[*]` of `[*] ? (...)`, whose elements are usually neither null nor arrays. */
  readonly feedsFilter?: boolean;
  readonly site: Site;
}

/** A step on an item of the wrong shape fails if it is `strict`, and otherwise gives nothing. */
interface Structural {
  readonly strict: boolean;
  readonly site: Site;
}

export interface Member extends Structural {
  readonly kind: "member";
  readonly key: string;
  /** Whether to make sure of an object before reading the key. Otherwise the ownership test rules scalars out. */
  readonly checksType?: boolean;
}

/** `["a", "b"]`: each of these members, in this order. */
export interface NameList extends Structural {
  readonly kind: "names";
  readonly keys: readonly string[];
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
  /** Whether it follows where each item is. A `Locate` after it could not, as it sees only the selected levels. */
  readonly locates: boolean;
  /** Whether the next steps give nothing for a scalar, and do nothing else with it. */
  readonly skipsScalars: boolean;
  readonly site: Site;
}

export interface Filter {
  readonly kind: "filter";
  readonly predicate: Predicate;
}

export interface KeyValue {
  readonly kind: "keyvalue";
  /** Holds the ids that a call has handed out. */
  readonly cacheSlot: number;
  readonly site: Site;
}

/** An argument of a runtime function, after the item. */
export type RuntimeArgument =
  | { readonly kind: "value"; readonly value: string | number }
  | { readonly kind: "function"; readonly name: RuntimeName }
  | { readonly kind: "template"; readonly text: string }
  | { readonly kind: "matcher"; readonly pattern: string; readonly flags: string }
  | { readonly kind: "zone" | "site" };

export type ItemType = "number" | "string" | "boolean" | "datetime";

/** One item to one item or a fault, by a function of the runtime. */
export interface Convert {
  readonly kind: "convert";
  readonly call: RuntimeName;
  readonly args: readonly RuntimeArgument[];
  readonly gives: ItemType | undefined;
  /** What a fault does; "never" when there are none. */
  readonly onFault: "fail" | "skip" | "never";
  readonly throws: boolean;
  /** Gives the result's order as a plain number without building the result; see runtime/datetime/iso.ts. */
  readonly ordinal: RuntimeName | undefined;
  readonly site: Site;
}

/** One item to at most one, by a function of the user's. Each argument is a literal or a variable. */
export interface FunctionCall {
  readonly kind: "call";
  readonly name: string;
  readonly args: readonly Chain[];
  readonly site: Site;
}

/** Charges `maxSteps`; see runtime/budget.ts. */
export interface Spend {
  readonly kind: "spend";
  readonly call: "spend" | "spendOne" | "spendOnKeys" | "spendSteps";
  /** For `spendSteps`: their number, or the function of runtime/prices.ts that gives it for the item. */
  readonly price: number | Convert | undefined;
  readonly site: Site;
}

/** Notes where the item is; see runtime/places.ts. It comes straight after the step that found the item. */
export interface Locate {
  readonly kind: "locate";
  readonly call: PlaceRule;
  /** A member's or a variable's name. Without one, the rule gets the key under which that step found the item. */
  readonly name: string | undefined;
}

export type PlaceRule = "rootPlace" | "innerPlace" | "pairPlace" | "outsidePlace";

/** Gives the latest note in the place of the item. */
export interface GiveFound {
  readonly kind: "found";
}

export type Predicate = Junction | Not | Is | Exists | ItemTest | Cached | GuardedTest;

export interface Junction extends Part {
  readonly kind: "and" | "or";
  readonly operands: readonly Predicate[];
  /** Whether no operand is ever unknown, so that JavaScript's `&&` or `||` will do. */
  readonly twoValued?: boolean;
}

export interface Not extends Part {
  readonly kind: "not";
  readonly operand: Predicate;
}

/** Whether a predicate has this value, as in `is unknown`. */
export interface Is extends Part {
  readonly kind: "is";
  readonly operand: Predicate;
  readonly value: Truth;
}

export interface Exists extends Part {
  readonly kind: "exists";
  readonly chain: Chain;
}

/** A predicate that is evaluated when a call first needs it, and not again. */
export interface Cached extends Part {
  readonly kind: "cached";
  readonly operand: Predicate;
  readonly cacheSlot: number;
}

export type Ordering = "equal" | "notEqual" | "less" | "lessOrEqual" | "greater" | "greaterOrEqual";
export type Relation = Ordering | "startsWith" | "endsWith" | "contains";

interface TestOfItems extends Part {
  readonly left: Chain;
  readonly site: Site;
  /** Without this, both sides are listed in full, left first, and then the pairs are tested. */
  readonly streaming: Streaming | undefined;
}

/** Tests each item on the left as it is found. */
export interface Streaming {
  /** Whether the right side is listed first. Otherwise it is a literal or a variable, and is read for each item. */
  readonly listsRight: boolean;
  /** The variable on the right of a lax `==`, in which each item is first tried with `lookUp`. */
  readonly looksUpIn: string | undefined;
  /** Whether the result is false where it would be unknown. */
  readonly ignoresUnknown: boolean;
  readonly cases: readonly NativeCase[];
}

/** When the items have this type, JavaScript's own operator or method gives the test's answer. */
export interface NativeCase {
  readonly type: "number" | "string" | "boolean";
  /** Whether `NaN`, which is unknown, must be kept from the operator. */
  readonly excludesNaN: boolean;
  /** Whether the strings need `compareStrings`, because `<` may not give code point order. */
  readonly byCodePoint: boolean;
}

/** A test of each item on the left against each on the right. */
export interface Compare extends TestOfItems {
  readonly kind: "compare";
  readonly relation: Relation;
  readonly right: Chain;
  /** Whether both sides may be dates, which can take the time zone to compare. */
  readonly usesZone: boolean;
}

export interface Match extends TestOfItems {
  readonly kind: "match";
  /** In JavaScript's syntax. */
  readonly pattern: string;
  readonly flags: string;
  /** What the `regex` option's matcher says that it costs, or 0. */
  readonly cost: number;
}

/** Equality with any of several literals of one type. */
export interface Among extends TestOfItems {
  readonly kind: "among";
  readonly values: readonly string[] | readonly number[];
}

/** The predicates that test items one by one. */
export type ItemTest = Compare | Match | Among;

export const METHOD_NAMES = ["exists", "values", "all", "first", "match", "test"] as const;

/** What a precompiled module can be asked for. The last three have the same code. */
export const MODULE_METHODS = [...METHOD_NAMES, "locate", "update", "remove"] as const;

/** What an engine makes of a plan: one function for each method of a statement. */
export type StatementMethod = (typeof METHOD_NAMES)[number];

/**
 * What a feature asks of a path. The config is then a `Call`, whose budget these methods spend.
 *
 * `keeps` is `test`, and `places` is `all` with a `Found` for each item. The rest are for tables: `list` gives the items,
 * `only` the one item or `undefined`, and `any` whether there is one. After a fault that is not raised those three give
 * `null`, except that `only` gives `SEVERAL`, as it does for several items.
 */
export type InternalMethod = "keeps" | "places" | "list" | "only" | "any";
export const isInternal = (name: StatementMethod | InternalMethod): boolean =>
  !METHOD_NAMES.includes(name as StatementMethod);

export type Method<Result = unknown> = (input: unknown, config?: Config) => Result;
