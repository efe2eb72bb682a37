/** SQL's three-valued logic; `null` is unknown. */
export type Truth = boolean | null;

export const not = (a: Truth): Truth => (a === null ? null : !a);

export const and = (a: Truth, b: Truth): Truth => (a === false || b === false ? false : a && b);

export const or = (a: Truth, b: Truth): Truth => (a === true || b === true ? true : a === null ? null : b);

/**
 * How strict mode joins the tests of a sequence's items: one unknown spoils the rest. Lax mode joins them with `or`.
 */
export const strictOr = (a: Truth, b: Truth): Truth => (a === null || b === null ? null : a || b);
