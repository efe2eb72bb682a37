import { Reads } from "../plan/reads.js";

export interface SharedEntry {
  /** The outline as text, which takes a tenth of the memory that `Reads` does. */
  readonly signature: string;
  users: number;
}

/** Up to this many entries are merged in about the time that adding a few rules takes. */
const FEW_ENTRIES = 32;
/** Merging an entry, and making a selection of it, costs about what scanning saves on this many messages. */
const MESSAGES_PER_ENTRY = 8;

/** What any rule of a set can read. Most rules read the same few fields as many others, and share one entry. */
export class SharedReads {
  private readonly entries = new Map<string, SharedEntry>();
  private merged: Reads | undefined;
  /** The signatures that have come or gone since the merge. */
  private readonly changed = new Set<string>();
  private missed = 0;

  acquire(reads: Reads): SharedEntry {
    const signature = JSON.stringify(reads.outline());
    const entry = this.entries.get(signature) ?? { signature, users: 0 };
    if (entry.users++ === 0) this.toggle(signature);
    this.entries.set(signature, entry);
    return entry;
  }

  release(entry: SharedEntry): void {
    if (--entry.users > 0) return;
    this.entries.delete(entry.signature);
    this.toggle(entry.signature);
  }

  /** A rule that is replaced by one that reads the same is no change. */
  private toggle(signature: string): void {
    if (this.merged && !this.changed.delete(signature)) this.changed.add(signature);
  }

  /**
   * The same object until what the rules read changes. A large set then has none, until enough messages have missed it
   * to pay for another merge.
   */
  all(isForMessage = false): Reads | undefined {
    if (this.merged && this.changed.size === 0) return this.merged;
    const { size } = this.entries;
    if (this.merged && size > FEW_ENTRIES && this.missed < size * MESSAGES_PER_ENTRY)
      return void (this.missed += Number(isForMessage));
    this.changed.clear();
    this.missed = 0;
    return (this.merged = [...this.entries.keys()].reduce((all, text) => all.add(JSON.parse(text)), new Reads()));
  }
}
