// The text that a string must have in it for a pattern to match. Whatever is not plainly text is passed over.

export interface RequiredText {
  readonly text: string;
  readonly atStart: boolean;
  readonly atEnd: boolean;
}

const MAX_PATTERN_LENGTH = 4000;

/** A group's opening, a class, an escape or any other character. Braces belong to an escape only under the flag `u`. */
const tokensOf = (pattern: string, isUnicode: boolean): string[] =>
  pattern.match(
    new RegExp(
      String.raw`\(\?(?:<[=!]|<[^>]*>|[^:=!]*[:=!])|\[(?:\\[^]|[^\]\\])*\]|(?:[*+?]|\{\d+(?:,\d*)?\})\??|` +
        String.raw`\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|\d+|${isUnicode ? String.raw`[upP]\{[^}]*\}|` : ""}[^])|[^]`,
      "g",
    ),
  ) ?? [];

const QUANTIFIER = /^(?:[*+?]|\{\d)/;
const OPTIONAL = /^(?:[*?]|\{0+[,}])/;
const PLAIN_GROUP = /^\((?:\?:|\?<[^=!].*)?$/;

/** The character that a token stands for. Half of a surrogate pair is none, as a quantifier may apply to both halves. */
function characterOf(token: string): string | undefined {
  const [, hex, itself] = /^(?:\\[xu]([\da-fA-F]+)|(?:\\(?=\W)|(?![.^$\\]))([^]))$/.exec(token) ?? [];
  const character = hex ? String.fromCharCode(parseInt(hex, 16)) : itself;
  return character && !/[\ud800-\udfff]/.test(character) ? character : undefined;
}

const weightOf = (texts: readonly RequiredText[]): number => Math.min(...texts.map(({ text }) => text.length));

class PatternReader {
  private at = 0;

  constructor(
    private readonly tokens: readonly string[],
    private readonly isMultiline: boolean,
  ) {}

  /** Reads up to the end of a group. Of several alternatives, each gives the best that it has. */
  alternatives(): RequiredText[][] {
    const branches = [this.sequence()];
    while (this.tokens[this.at++] === "|") branches.push(this.sequence());
    if (branches.length === 1) return branches[0]!;
    if (branches.some(lists => lists.length === 0)) return [];
    return [branches.flatMap(lists => lists.reduce((best, list) => (weightOf(list) > weightOf(best) ? list : best)))];
  }

  private sequence(): RequiredText[][] {
    const { tokens, isMultiline } = this;
    const lists: RequiredText[][] = [];
    let [text, atStart] = ["", false];
    for (let token; (token = tokens[this.at]) !== undefined && token !== "|" && token !== ")";) {
      this.at++;
      const inner = token.startsWith("(") ? this.alternatives() : undefined;
      const quantifier = QUANTIFIER.test(tokens[this.at] ?? "") ? tokens[this.at++]! : "";
      const character = inner || OPTIONAL.test(quantifier) ? undefined : characterOf(token);
      text += character ?? "";
      if (character && !quantifier) continue;
      if (text) lists.push([{ text, atStart, atEnd: token === "$" && !isMultiline }]);
      [text, atStart] = ["", token === "^" && !isMultiline];
      if (inner && PLAIN_GROUP.test(token) && !OPTIONAL.test(quantifier)) lists.push(...inner);
    }
    return text ? [...lists, [{ text, atStart, atEnd: false }]] : lists;
  }
}

/** A string that matches has some text of each list. The pattern is valid, and in JavaScript's syntax. */
export function requiredTexts(pattern: string, flags: string): RequiredText[][] {
  // What follows these depends on the rest of the pattern, and classes can nest under the flag `v`.
  const isUnusual = /\\[ck]/.test(pattern) || (flags.includes("v") && pattern.includes("["));
  if (isUnusual || pattern.length > MAX_PATTERN_LENGTH) return [];
  return new PatternReader(tokensOf(pattern, /[uv]/.test(flags)), flags.includes("m")).alternatives();
}
