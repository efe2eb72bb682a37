import { Reads } from "../plan/reads.js";

export interface SharedEntry {
  readonly signature: string;
  readonly reads: Reads;
  users: number;
}

/** What any rule of a set can read. Most rules read the same few fields as many others, and share one entry. */
export class SharedReads {
  private readonly entries = new Map<string, SharedEntry>();
  private merged: Reads | undefined;

  acquire(reads: Reads): SharedEntry {
    const signature = reads.signature();
    const entry = this.entries.get(signature) ?? { signature, reads, users: 0 };
    if (entry.users++ === 0) this.merged = undefined;
    this.entries.set(signature, entry);
    return entry;
  }

  release(entry: SharedEntry): void {
    if (--entry.users > 0) return;
    this.entries.delete(entry.signature);
    this.merged = undefined;
  }

  /** The same object until what the rules read changes. */
  get all(): Reads {
    return (this.merged ??= [...this.entries.values()].reduce((all, { reads }) => all.add(reads), new Reads()));
  }
}
