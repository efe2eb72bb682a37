// The members, methods, values and words that may be typed at a place in a path.
import { dialectNamed } from "../ast/dialects.js";
import * as grammar from "../ast/grammar.js";
import { findExcessNesting } from "../ast/limits.js";
import { isDatetimeMethod } from "../ast/methods.js";
import type { MethodName } from "../ast/nodes.js";
import { stringify } from "../json/stringify.js";
import { SqlJsonPathError } from "../runtime/errors.js";
import { ofKind, union, type Shapes } from "../schema/shapes.js";
import { isDateText } from "../schema/wording.js";
import { CONSTANTS, KEYWORDS, METHODS, SYMBOLS } from "./descriptions.js";
import type { Position } from "./position.js";
import { callText, describe, typeText, type Types } from "./types.js";

export interface CompletionOption {
  /** The text to put in, with quotes where it needs them. */
  readonly label: string;
  readonly kind: "member" | "method" | "value" | "variable" | "keyword" | "operator";
  readonly description: string;
}

/** An option is offered if its `name` begins with what has been typed. Only then is it described. */
export interface Candidate extends Omit<CompletionOption, "description"> {
  readonly name: string;
  readonly describe: () => string;
}

type Place = Position & { readonly mode: string };

/** A path cannot hold these. */
const canBeSpelt = (text: string): boolean => !/[\0\p{Surrogate}]/u.test(text);
const nameText = (name: string): string => (/^[\p{L}_][\p{L}\d_]*$/u.test(name) ? name : JSON.stringify(name));

export function members(types: Types, chain: string, mode: string, isQuoted: boolean): Candidate[] {
  const objects = ofKind(types.opened(types.of(mode, chain), mode), "object");
  const holders = new Map<string, Shapes[number][]>();
  for (const object of objects) {
    for (const name of object.names()) (holders.get(name) ?? holders.set(name, []).get(name)!).push(object);
  }
  return [...holders.keys()].filter(canBeSpelt).map(name => ({
    name,
    label: isQuoted ? JSON.stringify(name) : nameText(name),
    kind: "member",
    describe: () => describe(union(holders.get(name)!.map(object => object.member(name)))),
  }));
}

/** `hasArguments` says that the parentheses are there already. */
export function methods(types: Types, { chain, mode }: Place, hasArguments: boolean): Candidate[] {
  const shapes = types.of(mode, chain);
  const rankOf = (name: MethodName): number => (isDateText(shapes) && isDatetimeMethod(name) ? 0 : 1);
  return (Object.keys(METHODS) as MethodName[])
    .sort((a, b) => rankOf(a) - rankOf(b))
    .filter(name => types.after(shapes, mode, `.${callText(name)}`).length > 0)
    .map(name => ({
      name,
      label: hasArguments ? name : callText(name),
      kind: "method",
      describe: () => METHODS[name],
    }));
}

export const functions = ({ functions = {} }: Types, hasArguments: boolean): Candidate[] =>
  Object.keys(functions).map(name => ({
    name,
    label: hasArguments ? name : `${name}()`,
    kind: "method",
    describe: () => "a function",
  }));

/** The values that the other side of a comparison is known to have. */
export function values(types: Types, { compared, mode }: Place): Candidate[] {
  const shapes = compared ? types.opened(types.of(mode, compared), mode) : [];
  const known = new Map(
    shapes.flatMap(shape => (shape.values ?? shape.examples).map(value => [value, shape] as const)),
  );
  return [...known]
    .filter(([value]) => (typeof value === "string" ? canBeSpelt(value) : Number.isFinite(value)))
    .map(([value, { values }]) => ({
      name: String(value),
      label: stringify(value),
      kind: "value",
      describe: () => (values ? "an allowed value" : "an example"),
    }));
}

/** What the parser would take after this text. It never takes `#`, and so says what it wanted there. */
function expectedAfter(text: string, types: Types): Set<string | undefined> {
  try {
    if (findExcessNesting(text) === undefined)
      grammar.parse(`${text} #`, { extras: dialectNamed(types.dialect).extraSyntax, functions: types.functions });
  } catch (error) {
    if (!(error instanceof grammar.SyntaxError) && !(error instanceof SqlJsonPathError)) throw error;
    if (error instanceof grammar.SyntaxError && error.location.start.offset > text.length)
      return new Set(
        error.expected.flatMap(({ text, description, parts = [] }) => [text ?? description, ...parts.flat()]),
      );
  }
  // There is a mistake earlier in the text.
  return new Set();
}

/** The variables, keywords and operators that may come after `before`. */
export function words(types: Types, place: Place, before: string): Candidate[] {
  const expected = expectedAfter(before, types);
  const isAllowed = (word: string): boolean => {
    if (word === "@" || word === "last")
      return expected.has(word) && (word === "@" ? place.current !== undefined : place.isInSubscript);
    if (word === "strict" || word === "lax") return expected.has("a mode");
    return expected.has(Object.hasOwn(CONSTANTS, word) ? "a constant" : word.split(" ")[0]);
  };
  const from = (table: Readonly<Record<string, string>>, kind: Candidate["kind"]): Candidate[] =>
    Object.keys(table)
      .filter(isAllowed)
      .map(name => ({ name, label: name, kind, describe: () => table[name]! }));
  const variables = types.variableNames.filter(canBeSpelt).map((name): Candidate => {
    const label = `$${nameText(name)}`;
    return { name: `$${name}`, label, kind: "variable", describe: () => typeText(types.of("", label)) };
  });
  return [
    ...(expected.has("$") ? variables : []),
    ...from(SYMBOLS, "operator"),
    ...from(KEYWORDS, "keyword"),
    ...Object.entries(KEYWORDS).flatMap(([keyword, description]): Candidate[] => {
      const [, name] = keyword.split(" ");
      return name && expected.has(name) ? [{ name, label: name, kind: "keyword", describe: () => description }] : [];
    }),
    ...from(CONSTANTS, "keyword"),
  ];
}
