// What a path reads, as the data that the scanner is given. See protocol.ts for the format.
import type { Reads } from "../plan/reads.js";
import { MAX_NAME_LENGTH, MEMBER_LENGTH, MEMBER_NAME, MEMBER_NODE, MEMBER_NUMBER, MEMBER_WORDS } from "./protocol.js";
import { NODE_IS_WHOLE, NODE_LENGTHS, NODE_MEMBER_COUNT, NODE_WORDS } from "./protocol.js";
import { Words } from "./words.js";

export interface Selection {
  readonly words: Int32Array;
  /** The members' names, by their numbers on the tape. */
  readonly names: readonly string[];
  /** Each member's number, by the JSON of the names that lead to it. */
  readonly numbers: ReadonlyMap<string, number>;
  readonly conditions: { readonly address: number; readonly count: number };
  /** Whether the document itself can be an item. If one turns out to be, the document has to be parsed after all. */
  readonly mayGiveRoot: boolean;
}

const encoder = new TextEncoder();

/** Half of a surrogate pair has no UTF-8. A name that objects inherit, such as `__proto__`, cannot just be assigned. */
const isSelectable = (name: string): boolean =>
  3 * name.length <= MAX_NAME_LENGTH && !/\p{Surrogate}/u.test(name) && !(name in Object.prototype);

function compareNames(a: Uint8Array, b: Uint8Array): number {
  const index = a.length === b.length ? a.findIndex((byte, i) => byte !== b[i]) : -1;
  return index < 0 ? a.length - b.length : a[index]! - b[index]!;
}

/**
 * With `keepsResults`, the path's items are kept whole, except for the document itself. `undefined` when the whole
 * document is needed, so that there is nothing to gain.
 */
export function selectionOf(root: Reads, keepsResults: boolean): Selection | undefined {
  const words = new Words();
  const names: string[] = [];
  const numbers = new Map<string, number>();
  const isWhole = (reads: Reads): boolean =>
    reads.isWhole ||
    (keepsResults && reads.isResult && reads !== root) ||
    ![...reads.members.keys()].every(isSelectable);

  function writeNode(reads: Reads, field: readonly string[]): number {
    const members = (isWhole(reads) ? [] : [...reads.members])
      .map(([name, inner]) => ({ name, inner, bytes: encoder.encode(name) }))
      .sort((a, b) => compareNames(a.bytes, b.bytes));
    const node = words.allocate(NODE_WORDS + members.length * MEMBER_WORDS);
    words.set(node + NODE_IS_WHOLE, Number(isWhole(reads)));
    words.set(
      node + NODE_LENGTHS,
      members.reduce((bits, { bytes }) => bits | (1 << bytes.length), 0),
    );
    words.set(node + NODE_MEMBER_COUNT, members.length);
    members.forEach(({ name, inner, bytes }, i) => {
      const member = node + NODE_WORDS + i * MEMBER_WORDS;
      numbers.set(JSON.stringify([...field, name]), names.length);
      words.set(member + MEMBER_NUMBER, names.push(name) - 1);
      words.set(member + MEMBER_NAME, words.addBytes(bytes));
      words.set(member + MEMBER_LENGTH, bytes.length);
      words.set(member + MEMBER_NODE, writeNode(inner, [...field, name]));
    });
    return 4 * node;
  }

  const mayGiveRoot = keepsResults && root.isResult;
  // Unless some member decides whether a document is an item, nearly every one would be read twice.
  if (isWhole(root) || (mayGiveRoot && root.members.size === 0)) return undefined;
  writeNode(root, []);
  return { words: words.toArray(), names, numbers, conditions: { address: 0, count: 0 }, mayGiveRoot };
}
