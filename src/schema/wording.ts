// Words what the check of a path against a schema has found, with the cure where there is one.
import { nearest } from "../ast/spelling.js";
import { stringify } from "../json/stringify.js";
import { literalOf } from "../plan/parts.js";
import type { Chain } from "../plan/types.js";
import { clip, textAt } from "../runtime/errors.js";
import { isNumberText } from "../runtime/numbers/text.js";
import { KINDS, ofKind, type Kind, type Shape, type Shapes, type Work } from "./shapes.js";

const NOUNS: Readonly<Record<Kind, string>> = {
  null: "null",
  boolean: "a boolean",
  number: "a number",
  string: "a string",
  datetime: "a date",
  array: "an array",
  object: "an object",
};

const MAX_SHOWN = 6;
/** Looking for a near name takes time in proportion to its length. */
const MAX_NAME_LENGTH = 100;

const shown = (value: unknown): string => stringify(typeof value === "string" ? clip(value) : value);
const listed = (words: readonly string[]): string =>
  words.length > 1 ? `${words.slice(0, -1).join(", ")} or ${words.at(-1)}` : words[0]!;

export const kindsOf = (shapes: Shapes): Kind[] => KINDS.filter(kind => shapes.some(shape => shape.kind === kind));
const nouns = (kinds: readonly Kind[]): string =>
  listed([...kinds.filter(kind => kind !== "null"), ...kinds.filter(kind => kind === "null")].map(kind => NOUNS[kind]));

export const isDateText = (shapes: Shapes): boolean =>
  shapes.some(({ format }) => /^(?:date|time|date-time)$/.test(format!));

/** The nearest of the choices, or else all of them if they are few. */
function suggestion(wrong: unknown, lists: readonly (readonly unknown[])[], work: Work): string {
  const distinct = new Set<unknown>();
  for (const list of lists) {
    work.spend(list.length >> 2);
    for (const choice of list) distinct.add(choice);
  }
  const choices = [...distinct];
  work.spend(16 * choices.length);
  const names = choices.filter(choice => typeof choice === "string");
  const isWord = typeof wrong === "string" && wrong.length <= MAX_NAME_LENGTH;
  const near = isWord
    ? nearest(wrong, names, wrong.length < 2 ? 0 : wrong.length < 4 ? 1 : wrong.length < 9 ? 2 : 3)
    : undefined;
  if (near !== undefined) return `. Did you mean ${shown(near)}?`;
  return choices.length > 0 && choices.length <= MAX_SHOWN ? `. It has ${listed(choices.map(shown))}` : "";
}

export function unknownMember(name: string, holders: Shapes, work: Work): string {
  const objects = ofKind(holders, "object");
  const start = `The schema has no member ${shown(name)} here`;
  const hasArray = holders.some(({ kind }) => kind === "array");
  if (objects.length === 0)
    return `This is ${nouns(kindsOf(holders))}, which has no member ${shown(name)}${hasArray ? ". Add [*] for its elements" : ""}`;
  return (
    start +
    suggestion(
      name,
      objects.map(object => object.names()),
      work,
    )
  );
}

export const impossibleValue = (value: unknown, others: Shapes, work: Work): string =>
  `The schema does not allow ${shown(value)} here${suggestion(
    value,
    others.map(({ values = [] }) => values),
    work,
  )}`;

/** The accessor that makes one of the wanted kinds of such a value. */
function conversion(shapes: Shapes, wanted: readonly Kind[]): string | undefined {
  const kinds = kindsOf(shapes);
  if (kinds.includes("array")) return "[*]";
  const texts = ofKind(shapes, "string");
  if (texts.length === 0) {
    const wantsOnlyText = wanted.every(kind => kind === "string" || kind === "null");
    return wantsOnlyText && kinds.some(kind => kind !== "null" && kind !== "object") ? ".string()" : undefined;
  }
  if (wanted.includes("datetime")) return ".datetime()";
  const mayBeNumber = ({ values }: Shape): boolean => values?.some(text => isNumberText(text as string)) ?? true;
  if (wanted.includes("number")) return !isDateText(shapes) && texts.some(mayBeNumber) ? ".number()" : undefined;
  return wanted.includes("boolean") ? ".boolean()" : undefined;
}

export function wrongInput(operation: string, wanted: readonly Kind[], shapes: Shapes): string {
  const cure = conversion(shapes, wanted);
  return `${operation} needs ${nouns(wanted)}, but this is ${nouns(kindsOf(shapes))}${cure ? `. Add ${cure} to it` : ""}`;
}

export interface Side {
  readonly chain: Chain;
  readonly shapes: Shapes;
}

function comparisonCure(left: Side, right: Side): string | undefined {
  const [literal, kinds] = [literalOf(right.chain), kindsOf(left.shapes)];
  if (literal === null) return `To ask whether it is missing, write !exists(${textAt(left.chain.site)})`;
  if (typeof literal === "string") {
    const isQuoted = kinds.includes("number")
      ? isNumberText(literal)
      : kinds.includes("boolean") && /^(?:true|false)$/.test(literal);
    if (isQuoted) return `Write ${clip(literal)} without quotes`;
  }
  if (isDateText(left.shapes) && !kindsOf(right.shapes).includes("datetime"))
    return `Write ${textAt(left.chain.site)}.datetime(), and compare it with a date such as "2026-01-31".datetime()`;
  // Text is what gets converted, where only one side is that.
  const isTextOnRight = !kinds.includes("string") && kindsOf(right.shapes).includes("string");
  const convertsRight =
    isTextOnRight && (kinds.includes("datetime") || literal === undefined) && !kinds.includes("array");
  const [from, to] = convertsRight ? [right, left] : [left, right];
  const cure = conversion(from.shapes, kindsOf(to.shapes));
  // Comparing a number as text would hide the mistake.
  return cure && cure !== ".string()" ? `Write ${textAt(from.chain.site)}${cure}` : undefined;
}

export function wrongComparison(left: Side, right: Side): string {
  const cure = comparisonCure(left, right);
  return `This is never true: it compares ${nouns(kindsOf(left.shapes))} with ${nouns(kindsOf(right.shapes))}${cure ? `. ${cure}` : ""}`;
}
