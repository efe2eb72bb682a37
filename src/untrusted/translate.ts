// A JavaScript pattern as an RE2 pattern that matches the same strings, or an error that says why there is none.
import { RegExpParser, visitRegExpAST, type AST } from "@eslint-community/regexpp";
import { MIN_REPEAT_SIZE, type Repeat } from "./repeats.js";
import { AFTER_BMP, AFTER_SURROGATES, BLOCK, FIRST_SURROGATE, rangesOf, type Range } from "./character-sets.js";

/** About the number of instructions in RE2's program. `.{0,1000}` has 2,000. */
const MAX_SIZE = 2500;
/** `\p{L}` has about 700, and so has the postgres dialect's `\w`. */
const MAX_RANGES = 15_000;

/** Two assertions that cannot both hold. */
export const NOTHING = "\\b\\B";

interface Piece {
  readonly source: string;
  readonly size: number;
  /** Set if it matches exactly one character. */
  readonly ranges?: readonly Range[] | undefined;
  readonly repeats: readonly Repeat[];
}

export interface Re2Pattern extends Piece {
  /** Makes of a string what RE2 has to be given. */
  readonly prepare: (text: string) => string;
}

/** Lookarounds that the dialects write for anchors. */
const ANCHORS = new Map([
  ["(?<![\\s\\S])", "\\A"],
  ["(?![\\s\\S])", "\\z"],
]);
const LINE_ANCHORS = new Map([
  ["(?:^|(?<=\\n))", "(?m:^)"],
  ["(?=\\n|$)", "(?m:$)"],
]);

/** Under the `m` flag JavaScript ends a line at each of these, and RE2 at the first alone. */
const LINE_ENDS = [0x0a, 0x0d, 0x2028, 0x2029];

/** Without the `u` flag JavaScript sees each half of a surrogate pair, so RE2 is shown a whole character for each. */
const SHIFT = AFTER_BMP - FIRST_SURROGATE;
function withHalvesApart(text: string): string {
  if (!/[\ud800-\udfff]/.test(text)) return text;
  let result = "";
  for (let start = 0; start < text.length; start += BLOCK) {
    const codes: number[] = [];
    for (let i = start; i < Math.min(start + BLOCK, text.length); i++) {
      const unit = text.charCodeAt(i);
      codes.push(unit >= FIRST_SURROGATE && unit < AFTER_SURROGATES ? unit + SHIFT : unit);
    }
    result += String.fromCodePoint(...codes);
  }
  return result;
}

function shifted([start, end]: Range): Range[] {
  const [from, to] = [Math.max(start, FIRST_SURROGATE), Math.min(end, AFTER_SURROGATES)];
  if (from >= to) return [[start, end]];
  const parts: Range[] = [
    [start, from],
    [to, end],
    [from + SHIFT, to + SHIFT],
  ];
  return parts.filter(([first, after]) => first < after);
}

function refuse(what: string): never {
  throw new Error(`${what} cannot be matched safely`);
}

const isLookahead = (node: AST.Element): boolean =>
  node.type === "Assertion" &&
  node.kind === "lookahead" &&
  node.alternatives.every(({ elements }) => isOneCharacter(elements));

/** Whether the elements match exactly one character, as `[a-z]` does, and `(?![0-9])\w` too. */
function isOneCharacter(elements: readonly AST.Element[]): boolean {
  const last = elements.at(-1);
  if (!last || !elements.slice(0, -1).every(isLookahead)) return false;
  if (last.type === "Group") return !last.modifiers && last.alternatives.every(one => isOneCharacter(one.elements));
  return last.type.includes("Character");
}

/** RE2 keeps a pattern's text, so a character is escaped only where it must be. */
const spelt = (code: number): string =>
  code > 0x7f && (code < FIRST_SURROGATE || code >= AFTER_SURROGATES)
    ? String.fromCodePoint(code)
    : `\\x{${code.toString(16)}}`;
const single = (source: string, ranges?: readonly Range[]): Piece => ({ source, size: 1, ranges, repeats: [] });
const joined = (pieces: readonly Piece[], separator: string): Piece => ({
  source: `(?:${pieces.map(({ source }) => source).join(separator)})`,
  size: pieces.reduce((total, { size }) => total + size + separator.length, 0),
  repeats: pieces.flatMap(({ repeats }) => repeats),
});

class Re2Translator {
  readonly isUnicode: boolean;
  usesLineEnds = false;
  tellsLineEndsApart = false;
  private ranges = 0;
  private readonly known = new Map<string, Piece>();

  constructor(private readonly flags: string) {
    this.isUnicode = /[uv]/.test(flags);
  }

  alternatives(alternatives: readonly AST.Alternative[]): Piece {
    return joined(
      alternatives.map(({ elements }) => this.sequence(elements)),
      "|",
    );
  }

  private sequence(elements: readonly AST.Element[]): Piece {
    const pieces: Piece[] = [];
    for (let at = 0; at < elements.length; at++) {
      const pair = elements.slice(at, at + 2);
      const isPair = pair.length === 2 && isOneCharacter(pair);
      pieces.push(isPair ? this.character(pair) : this.element(elements[at]!, pieces.at(-1)?.ranges));
      if (isPair) at++;
    }
    return joined(pieces, "");
  }

  /** `before` is the class that comes just before it, if one does. */
  private element(node: AST.Element, before?: readonly Range[]): Piece {
    const anchor = ANCHORS.get(node.raw) ?? (this.flags.includes("m") ? undefined : LINE_ANCHORS.get(node.raw));
    if (anchor) return single(anchor);
    if (node.type === "Backreference") return refuse("a back reference");
    if (node.type === "Assertion") return single(this.assertion(node));
    if (node.type === "Quantifier") return this.quantifier(node, before);
    if (node.type === "Group" && node.modifiers) return refuse("a group with flags of its own");
    return node.type === "Group" || node.type === "CapturingGroup"
      ? this.alternatives(node.alternatives)
      : this.character([node]);
  }

  private assertion(node: AST.Assertion): string {
    if (node.kind === "word") {
      // With these flags the Kelvin sign and the long s are letters to JavaScript.
      if (this.isUnicode && this.flags.includes("i")) refuse("\\b or \\B with both the flags i and u");
      return node.raw;
    }
    if (node.kind !== "start" && node.kind !== "end") return refuse("lookaround, or a word boundary such as \\y,");
    if (!this.flags.includes("m")) return node.kind === "start" ? "\\A" : "\\z";
    this.usesLineEnds = true;
    return `(?m:${node.raw})`;
  }

  private quantifier({ element, min, max, parent }: AST.Quantifier, before: Repeat["before"]): Piece {
    const { source, size, ranges, repeats } = this.element(element);
    const optional = max === Infinity ? 1 : max - min;
    const total = min * size + optional * (size + 1);
    if (!(total <= MAX_SIZE)) refuse("a pattern that repeats so much");
    // Wherever `a{1,64}@` is found, so is `a@`, which is quicker to seek.
    const most = parent.parent.type === "Pattern" && parent.elements[0] === element.parent ? min : max;
    const copies = most === Infinity ? min + 1 : most;
    return {
      source: `(?:${source}){${min},${most === Infinity ? "" : most}}`,
      size: total,
      repeats:
        ranges && total > MIN_REPEAT_SIZE ? [{ ranges, before, size: total, copies }] : copies === 1 ? repeats : [],
    };
  }

  private character(parts: readonly AST.Element[]): Piece {
    const [first] = parts;
    // Alone, the text of a character may mean something else, as the `\` of `\c` does.
    const written = first!.type === "Character" ? this.escaped(first.value) : parts.map(({ raw }) => raw).join("");
    const piece = this.known.get(written) ?? this.characterIn(rangesOf(parts, written, this.flags));
    this.known.set(written, piece);
    if ((this.ranges += piece.ranges!.length) > MAX_RANGES) refuse("a pattern with so many large classes");
    return piece;
  }

  private characterIn(ranges: readonly Range[]): Piece {
    const has = (code: number): boolean => ranges.some(([start, end]) => code >= start && code < end);
    this.tellsLineEndsApart ||= LINE_ENDS.some(has) && !LINE_ENDS.every(has);
    const isHalf = (code: number): boolean => code > FIRST_SURROGATE && code < AFTER_SURROGATES;
    if (this.isUnicode && ranges.some(([start, end]) => isHalf(start) || isHalf(end)))
      refuse("half of a surrogate pair");
    const members = (this.isUnicode ? ranges : ranges.flatMap(shifted)).map(
      ([start, end]) => `${spelt(start)}-${spelt(end - 1)}`,
    );
    return single(members.length > 0 ? `[${members.join("")}]` : NOTHING, ranges);
  }

  private escaped(code: number): string {
    return this.isUnicode ? `\\u{${code.toString(16)}}` : `\\u${code.toString(16).padStart(4, "0")}`;
  }
}

export function translate(pattern: string, flags: string): Re2Pattern {
  const mode = { unicode: flags.includes("u"), unicodeSets: flags.includes("v") };
  const tree = new RegExpParser().parsePattern(pattern, 0, pattern.length, mode);
  visitRegExpAST(tree, {
    onClassStringDisjunctionEnter: () => refuse("a class of strings"),
    onCharacterSetEnter: set => set.kind === "property" && set.strings && refuse("a class of strings"),
  });
  const translator = new Re2Translator(flags);
  const { source, size, repeats } = translator.alternatives(tree.alternatives);
  if (size > MAX_SIZE) refuse("a pattern that repeats so much");
  const { isUnicode, usesLineEnds, tellsLineEndsApart } = translator;
  if (usesLineEnds && tellsLineEndsApart) refuse("a pattern that has ^ or $ under the flag m, and tells \\n from \\r,");
  function prepare(given: string): string {
    const text = usesLineEnds ? given.replace(/[\r\u2028\u2029]/g, "\n") : given;
    return isUnicode ? text : withHalvesApart(text);
  }
  return { source, size, repeats, prepare };
}
