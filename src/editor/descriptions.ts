// A few words on each method and keyword. The compiler sees that no method is missing, and a test that no keyword is.
import type { MethodName } from "../ast/nodes.js";

export const METHODS: Readonly<Record<MethodName, string>> = {
  type: "the name of its type",
  size: "the number of elements in an array",
  keyvalue: "each member, as { key, value }",
  abs: "the number without its sign",
  floor: "rounded down",
  ceiling: "rounded up",
  double: "as a floating-point number",
  number: "as a number",
  integer: "as a 32-bit integer",
  bigint: "as a 64-bit integer",
  decimal: "rounded to a precision and a scale",
  boolean: "as true or false",
  string: "as text",
  lower: "in lower case",
  upper: "in upper case",
  initcap: "with a capital for each word",
  ltrim: "without spaces at the start",
  rtrim: "without spaces at the end",
  btrim: "without spaces at either end",
  replace: "with one text in the place of another",
  split_part: "one of the parts between a separator",
  datetime: "as a date or a time",
  date: "as a date",
  time: "as a time of day",
  time_tz: "as a time of day with its zone",
  timestamp: "as a date and time",
  timestamp_tz: "as a date and time with its zone",
  length: "the length of a string or an array",
  epoch: "the time since 1970, in a unit",
  from_epoch: "the date that is this long after 1970",
  from_json: "the JSON that is in the text",
  count: "the number of items",
  sum: "the sum of the items",
  avg: "the mean of the items",
  min: "the least item",
  max: "the greatest item",
  join: "the strings as one, with a separator",
};

/** Each is known to the grammar by its first word. */
export const KEYWORDS: Readonly<Record<string, string>> = {
  strict: "a missing member is an error",
  lax: "a missing member gives nothing, and arrays are opened",
  exists: "whether a path finds anything",
  like_regex: "whether text matches a pattern",
  flag: 'a pattern\'s flags, such as "i" for any case',
  "starts with": "whether text begins with other text",
  "is unknown": "whether a condition is neither true nor false",
  last: "the index of the last element",
  to: "a range of indexes",
};

export const CONSTANTS: Readonly<Record<string, string>> = {
  true: "a boolean",
  false: "a boolean",
  null: "JSON's null",
};

export const SYMBOLS: Readonly<Record<string, string>> = {
  $: "the document",
  "@": "the item being tested",
  "==": "equals",
  "!=": "differs from",
  "<": "is less than",
  "<=": "is at most",
  ">": "is more than",
  ">=": "is at least",
  "&&": "and",
  "||": "or",
  "?": "keep the items that pass a test",
};
