// What a path reads, as the data that the scanner is given. See protocol.ts for the format.
import type { Reads } from "../plan/reads.js";
import { MAX_NAME_LENGTH, MEMBER_LENGTH, MEMBER_NAME, MEMBER_NODE, MEMBER_NUMBER, MEMBER_WORDS } from "./protocol.js";
import { NODE_IS_WHOLE, NODE_LENGTHS, NODE_MEMBER_COUNT, NODE_OTHERS, NODE_WORDS } from "./protocol.js";
import { Words } from "./words.js";

export interface Selection {
  readonly words: Int32Array;
  /** The members' names, by their numbers on the tape. */
  readonly names: readonly string[];
  /** Each member's number, by the JSON of the names that lead to it. */
  readonly numbers: ReadonlyMap<string, number>;
  /** `twoSided` has the bits of those with a lower and an upper limit, which in an array two values may meet between them. */
  readonly conditions: { readonly address: number; readonly count: number; readonly twoSided: number };
  /** Whether the document itself can be an item. If one turns out to be, the document has to be parsed after all. */
  readonly mayGiveRoot: boolean;
  /** Whether the tape is to say where each value is. */
  readonly locates: boolean;
}

const encoder = new TextEncoder();

/** Half of a surrogate pair has no UTF-8. A name that objects inherit, such as `__proto__`, cannot just be assigned. */
const isSelectable = (name: string): boolean =>
  3 * name.length <= MAX_NAME_LENGTH && !/\p{Surrogate}/u.test(name) && !(name in Object.prototype);

function compareNames(a: Uint8Array, b: Uint8Array): number {
  const index = a.length === b.length ? a.findIndex((byte, i) => byte !== b[i]) : -1;
  return index < 0 ? a.length - b.length : a[index]! - b[index]!;
}

/** Several parts of a path can see one value. `deep` are those that see it, and all inside it, through `.**`. */
interface View {
  readonly own: readonly Reads[];
  readonly deep: readonly Reads[];
}

/** A few wildcards can make very many views. Past this many members beside them, values are kept whole. */
const MAX_SEARCHED = 20_000;

function viewOf(own: readonly (Reads | undefined)[], inherited: readonly Reads[]): View {
  const [present, deep] = [own.filter(reads => reads !== undefined), new Set(inherited)];
  for (const reads of present) {
    for (let inner: Reads | undefined = reads; (inner = inner.searches?.get("descend"));) deep.add(inner);
  }
  return { own: present, deep: [...deep] };
}

class SelectionWriter {
  readonly words = new Words();
  readonly names: string[] = [];
  readonly numbers = new Map<string, number>();
  private readonly ids = new Map<Reads, number>();
  private readonly nodes = new Map<string, number>();
  private readonly unwritten: (() => void)[] = [];
  private searched = 0;

  constructor(private readonly isKept: (reads: Reads) => boolean) {}

  write(root: Reads): void {
    this.nodeFor(viewOf([root], []), []);
    for (const writeMembers of this.unwritten) writeMembers();
  }

  /** Gives the node's address. A search at any depth leads back to a node that there is already. */
  private nodeFor({ own, deep }: View, field: readonly string[] | undefined): number {
    const { words, ids, nodes } = this;
    const all = [...own, ...deep];
    const key = String(all.map(reads => ids.get(reads) ?? ids.set(reads, ids.size).get(reads)).sort());
    if (nodes.has(key)) return nodes.get(key)!;

    const starred = all.flatMap(reads => reads.searches?.get("members") ?? []);
    const hasOthers = starred.length + deep.length > 0;
    const isTooMany = hasOthers && this.searched > MAX_SEARCHED;
    const names = isTooMany ? [] : [...new Set(all.flatMap(reads => [...reads.members.keys()]))];
    const isWhole = isTooMany || all.some(this.isKept) || !names.every(isSelectable);
    const members = (isWhole ? [] : names)
      .map(name => ({ name, bytes: encoder.encode(name) }))
      .sort((a, b) => compareNames(a.bytes, b.bytes));
    if (hasOthers) this.searched += names.length + all.length;
    const node = words.allocate(NODE_WORDS + members.length * MEMBER_WORDS);
    nodes.set(key, 4 * node);
    words.set(node + NODE_IS_WHOLE, Number(isWhole));
    words.set(
      node + NODE_LENGTHS,
      members.reduce((bits, { bytes }) => bits | (1 << bytes.length), 0),
    );
    words.set(node + NODE_MEMBER_COUNT, members.length);

    this.unwritten.push(() => {
      if (hasOthers && !isWhole) words.set(node + NODE_OTHERS, this.nodeFor(viewOf(starred, deep), undefined));
      members.forEach(({ name, bytes }, i) => {
        const member = node + NODE_WORDS + i * MEMBER_WORDS;
        const inner = field && own.some(reads => reads.members.has(name)) ? [...field, name] : undefined;
        if (inner) this.numbers.set(JSON.stringify(inner), this.names.length);
        words.set(member + MEMBER_NUMBER, this.names.push(name) - 1);
        words.set(member + MEMBER_NAME, words.addBytes(bytes));
        words.set(member + MEMBER_LENGTH, bytes.length);
        const view = viewOf([...all.map(reads => reads.members.get(name)), ...starred], deep);
        words.set(member + MEMBER_NODE, this.nodeFor(view, inner));
      });
    });
    return 4 * node;
  }
}

/**
 * With `keepsResults`, the path's items are kept whole, except for the document itself. `undefined` when the whole
 * document is needed, so that there is nothing to gain.
 */
export function selectionOf(root: Reads, keepsResults: boolean): Selection | undefined {
  const writer = new SelectionWriter(reads => reads.isWhole || (keepsResults && reads.isResult && reads !== root));
  writer.write(root);
  const [words, { names, numbers }] = [writer.words.toArray(), writer];
  const mayGiveRoot = keepsResults && root.isResult;
  // Unless some member decides whether a document is an item, nearly every one would be read twice.
  if (words[NODE_IS_WHOLE] || (mayGiveRoot && names.length === 0)) return undefined;
  return { words, names, numbers, conditions: { address: 0, count: 0, twoSided: 0 }, mayGiveRoot, locates: false };
}
