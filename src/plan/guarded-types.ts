// The fast route for a predicate whose operands are usually one scalar each.
//
// Both engines do exactly what is described here, in this order, since `maxSteps` counts the fallback's work and must
// run out at the same point on each. To "decline" is to give the fallback's answer.
import type { Site } from "../runtime/errors.js";
import type { ArithmeticOperator, Compare, Convert, FixedBound, ItemTest, List, Literal } from "./types.js";
import type { NativeCase, Part, Predicate, RuntimeName } from "./types.js";

/**
 * Terms that must all hold. Members are read without asking whose they are. An inherited member is an absent one and
 * would make its term false, so ownership needs testing only once every term has held.
 */
export interface GuardedTest extends Part {
  readonly kind: "guarded";
  readonly terms: readonly Term[];
  /**
   * Set where an inherited member would not just make the answer false. Ownership is then tested as soon as the last
   * term's operands have been read, and the test declines if that fails.
   */
  readonly testsOwnershipFirst: boolean;
  readonly fallback: Predicate;
}

/** A term reads `left` and then `right`, and declines on values that its kind does not cover. */
export type Term = NativeTerm | NullTerm | ListTerm | DateTerm | PresentTerm;

interface Operands {
  readonly left: Scalar;
  readonly right: Scalar | undefined;
  /** What a missing member or element means. */
  readonly onAbsent: false | "decline";
}

/** Applies JavaScript's own operator in the first case that fits. A literal on the right is left in `test`. */
export interface NativeTerm extends Operands {
  readonly kind: "native";
  readonly test: ItemTest;
  readonly cases: readonly NativeCase[];
  /** What a null on the left means. */
  readonly onNull: false | "decline";
  /** Whether `left` is charged to `maxSteps` once a case fits. */
  readonly charges: boolean;
}

/** `== null` or `!= null`, on anything but an array. */
export interface NullTerm extends Operands {
  readonly kind: "null";
  readonly negated: boolean;
}

/** `left == right[*]`, by `lookUp`. */
export interface ListTerm extends Operands {
  readonly kind: "list";
  /** Only a variable itself is a list when it is a Set. Any other operand declines unless it is an array. */
  readonly isVariable: boolean;
  readonly right: Scalar;
  readonly onUnknown: false | null;
  readonly site: Site;
}

/** Compares two date ordinals whose product is positive. */
export interface DateTerm extends Operands {
  readonly kind: "dates";
  readonly test: Compare;
  readonly right: Scalar;
}

/** Holds if `left` is there. */
export interface PresentTerm extends Operands {
  readonly kind: "present";
  /** Whether it declines on an array, which lax mode would unwrap. */
  readonly unwraps: boolean;
}

/** An expression that gives one value, finds that it is absent, or declines. */
export type Scalar = ScalarLiteral | ScalarRead | ScalarConvert | ScalarOrdinal | ScalarArithmetic | ScalarCached;

export interface ScalarLiteral {
  readonly kind: "literal";
  readonly value: Literal;
}

/** Follows member names and fixed subscripts. A subscript declines on anything but an array. */
export interface ScalarRead {
  readonly kind: "read";
  readonly head: { readonly kind: "root" | "current" } | { readonly kind: "variable"; readonly name: string };
  readonly keys: readonly (string | FixedBound)[];
  /** Whether a member name declines on an array, which lax mode would unwrap. */
  readonly unwraps: boolean;
  /** Whether a variable that is a Set is left as one. Otherwise it is read as an array. */
  readonly keepsSet: boolean;
}

/** Declines on a fault. */
export interface ScalarConvert {
  readonly kind: "convert";
  readonly operand: Scalar;
  readonly step: Convert;
}

/** A date as one number, or `NaN`; see runtime/datetime/iso.ts. */
export interface ScalarOrdinal {
  readonly kind: "ordinal";
  readonly operand: Scalar;
  readonly reader: RuntimeName;
  /** Whether the operand is a literal or a variable, and so likely to be what it was in the last call. */
  readonly documentIndependent: boolean;
}

/** Declines as soon as an operand or the result is not one of the dialect's native numbers. */
export interface ScalarArithmetic {
  readonly kind: "arithmetic";
  readonly operator: ArithmeticOperator;
  readonly left: Scalar;
  readonly right: Scalar;
}

/** The items of a cached chain as an array, or its only item. Declines if there is no such thing. */
export interface ScalarCached {
  readonly kind: "cached";
  readonly list: List;
  readonly gives: "items" | "item";
}
