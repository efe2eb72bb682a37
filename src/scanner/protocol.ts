// What the scanner in assembly/ and its caller agree on. Both compile this file.

/**
 * The scanner writes each value that it keeps to a tape, as a token of four 32-bit words: its kind, the number of its
 * member name, and then either a double or the addresses of its start and end.
 */
export const TOKEN_SIZE = 16;

/** In the place of a member's number: its name is the token before its value. An element has the number of its array. */
export const UNNAMED = -1;

export const NULL = 0;
export const FALSE = 1;
export const TRUE = 2;
export const DOUBLE = 3;
/** A string with no escape, without its quotes. */
export const ASCII = 4;
export const UTF8 = 5;
/** Any other value, which is left to `JSON.parse`. So is, with all its parts, a container of many small values. */
export const TEXT = 6;
/** These two are followed by their contents, and then by `END`. */
export const OBJECT = 7;
export const ARRAY = 8;
export const END = 9;
/**
 * In the place of `DOUBLE`, where the caller needs to know where each value is. The token of an object or an array has
 * its start, and `END` has its end.
 */
export const DIGITS = 10;

/**
 * A selection says which values to keep. It is a graph of nodes, each of these words followed by its members in order
 * of their names' lengths and then bytes. Addresses are counted from the start of the selection.
 */
export const NODE_IS_WHOLE = 0;
/** Bit `length % 32` is set for each member's name. */
export const NODE_LENGTHS = 1;
export const NODE_MEMBER_COUNT = 2;
/** The node for any other member, or 0. Such a member is kept only if a named one is found somewhere inside it. */
export const NODE_OTHERS = 3;
export const NODE_WORDS = 4;

export const MEMBER_NAME = 0;
export const MEMBER_LENGTH = 1;
export const MEMBER_NODE = 2;
export const MEMBER_NUMBER = 3;
export const MEMBER_WORDS = 4;

/**
 * Conditions may follow the nodes. A record can match only if, for each bit, a condition with that bit is passed by a
 * value with its member's number and its kind of token. The data is the least and the greatest double, or else the
 * address of the bytes that a string must begin with, and the string's least and greatest length.
 */
export const CONDITION_MEMBER = 0;
export const CONDITION_BIT = 1;
export const CONDITION_KIND = 2;
export const CONDITION_DATA = 3;
/** Not zero if a value that cannot be compared with it passes too. */
export const CONDITION_LETS_OTHERS = 7;
export const CONDITION_WORDS = 8;

/** Where `scanLines` writes the address of the line at which it stopped, and how many it ruled out before that. */
export const LINE_START = 64;
export const LINES_SKIPPED = 68;

/** In bytes. */
export const MAX_NAME_LENGTH = 1000;

/** The scanner gives up on text that nests deeper. */
export const MAX_DEPTH = 1024;

/** The scanner's own data ends with two tables of the names that it has seen. The selection follows that. */
export const GUESSES = 73_728;
export const GUESS_SIZE = 64;
export const GUESS_COUNT = 4096;
export const SELECTION = GUESSES + 2 * GUESS_COUNT * GUESS_SIZE;

/** The text must be followed by a zero byte, and by this much memory in all, since it is read a vector at a time. */
export const PADDING = 64;
