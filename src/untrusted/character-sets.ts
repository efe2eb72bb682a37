// Which characters a part of a pattern matches. The host's own `RegExp` is asked, so the answer is JavaScript's exactly.
// That is safe, since a part that matches one character has nothing to backtrack over.
import { visitRegExpAST, type AST } from "@eslint-community/regexpp";

/** From `start` up to, but not including, `end`. */
export type Range = readonly [start: number, end: number];

export const [FIRST_SURROGATE, AFTER_SURROGATES, AFTER_BMP, AFTER_UNICODE] = [0xd800, 0xe000, 0x10000, 0x110000];

export const BLOCK = 0x800;
/** Unicode has nothing here but the tags, private use, and the two non-characters that end each plane. */
const isEmpty = (block: number): boolean => block >= 0x40000 && block !== 0xe0000 && block !== 0xe0800;
const CASED = "[\\p{Changes_When_Casemapped}\\p{Changes_When_Casefolded}]";

let unicode: WeakRef<{ readonly text: string }> | undefined;

/** The characters in order, without the surrogates, and with only the edges of the empty planes. */
function allCharacters(): string {
  const known = unicode?.deref();
  if (known) return known.text;
  let text = "";
  const block = new Array<number>(BLOCK).fill(0);
  for (let start = 0; start < AFTER_UNICODE; start += BLOCK) {
    if (isEmpty(start)) text += String.fromCodePoint(start, start + BLOCK - 2);
    else if (start !== FIRST_SURROGATE) text += String.fromCodePoint(...block.map((_, i) => start + i));
  }
  unicode = new WeakRef({ text });
  return text;
}

/** By a property such as `\p{L}`, of which there are only so many. */
const edgesOfSets = new Map<string, readonly number[]>();

/** The code points at which a run of the set's members starts or ends. */
function edgesOfSet(set: string): readonly number[] {
  if (!edgesOfSets.has(set)) {
    const text = allCharacters();
    const runs = [...text.matchAll(new RegExp(`${set}{1,${BLOCK}}`, "gu"))];
    const edges = runs.flatMap(({ index, 0: run }) => [index, index + run.length]);
    edgesOfSets.set(
      set,
      edges.map(at => text.codePointAt(at) ?? AFTER_UNICODE),
    );
  }
  return edgesOfSets.get(set)!;
}

let casedText: string | undefined;

function casedCharacters(): string {
  return (casedText ??= allCharacters().match(new RegExp(CASED, "gu"))!.join(""));
}

/** The white space and line ends that JavaScript knows, the digits and the letters of `\w`. */
const EDGES_OF_ESCAPES = [..."\t\n\r \xa0\u1680\u2000\u200a\u2028\u2029\u202f\u205f\u3000\ufeff09AZ_az"].flatMap(
  character => [character.charCodeAt(0), character.charCodeAt(0) + 1],
);

/** Every code point at which the part may start or stop matching, so that those between need no test. */
function edgesOf(parts: readonly AST.Node[], source: string, flags: string): Set<number> {
  const edges = new Set([0, FIRST_SURROGATE, AFTER_SURROGATES]);
  const add = (code: number): unknown => edges.add(code).add(code + 1);
  for (const part of parts) {
    visitRegExpAST(part, {
      onCharacterEnter: ({ value }) => add(value),
      onCharacterSetEnter({ kind, raw }) {
        for (const edge of kind === "property" ? edgesOfSet(`\\p${raw.slice(2)}`) : EDGES_OF_ESCAPES) edges.add(edge);
      },
    });
  }
  if (!flags.includes("i")) return edges;
  // Ignoring case changes the answer only for characters that have one.
  const matched = (given: string): Set<string> => new Set(casedCharacters().match(new RegExp(source, `g${given}`)));
  const [ignoring, heeding] = [matched(flags), matched(flags.replace("i", ""))];
  for (const character of ignoring) if (!heeding.delete(character)) add(character.codePointAt(0)!);
  for (const character of heeding) add(character.codePointAt(0)!);
  return edges;
}

/** `parts` together match one character, and `source` is their text. */
export function rangesOf(parts: readonly AST.Node[], source: string, flags: string): Range[] {
  const limit = /[uv]/.test(flags) ? AFTER_UNICODE : AFTER_BMP;
  const starts = [...edgesOf(parts, source, flags)].filter(code => code < limit).sort((a, b) => a - b);
  const regex = new RegExp(`^(?:${source})`, flags);
  const ranges: Range[] = [];
  starts.forEach((start, i) => {
    if (!regex.test(String.fromCodePoint(start))) return;
    const from = ranges.at(-1)?.[1] === start ? ranges.pop()![0] : start;
    ranges.push([from, starts[i + 1] ?? limit]);
  });
  return ranges;
}
