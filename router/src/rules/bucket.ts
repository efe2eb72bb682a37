// Rules in a key-value bucket: the key is the id, and the value is the rule.
// This asks the bucket's leader rather than watching, since a watch cannot tell silence from having fallen behind.
import type { MsgRequest, StoredMsg, StreamInfo } from "@nats-io/jetstream";
import type { Nats } from "../connection.js";
import { ensureBucket, findStream } from "../streams.js";
import type { Change, RuleSource } from "./live.js";
import { ruleIn } from "./rule.js";

const PARALLEL_READS = 200;
/** Someone who never stops writing must not keep the router from routing. */
const MAX_ROUNDS = 3;

/** The messages in a range of sequence numbers, in order. The range may be mostly gaps. */
export async function messagesIn({ manager }: Nats, stream: string, from: number, to: number): Promise<StoredMsg[]> {
  const found: StoredMsg[] = [];
  const ranges: (readonly [number, number])[] = from <= to ? [[from, to]] : [];
  async function readFirst([first, last]: readonly [number, number]): Promise<void> {
    const message = await manager.streams.getMessage(stream, { seq: first, next_by_subj: ">" } as MsgRequest);
    if (!message || message.seq > last) return;
    found.push(message);
    // Halving what is left gives more and more ranges to read side by side.
    const middle = Math.floor((message.seq + last) / 2);
    if (message.seq < middle) ranges.push([message.seq + 1, middle]);
    if (middle < last) ranges.push([middle + 1, last]);
  }
  while (ranges.length > 0) await Promise.all(ranges.splice(-PARALLEL_READS).map(readFirst));
  return found.sort((a, b) => a.seq - b.seq);
}

export class BucketSource implements RuleSource {
  readonly name: string;
  readonly #nats: Nats;
  readonly #stream: string;
  /** The revision of each key, including those that are marked as deleted. */
  #revisions = new Map<string, number>();
  #last = 0;
  #created = "";
  #lastReread = "";

  constructor(nats: Nats) {
    const { bucket } = nats.settings;
    [this.name, this.#nats, this.#stream] = [`the bucket ${bucket}`, nats, `KV_${bucket}`];
  }

  async changes(): Promise<Change[]> {
    const info = await this.#info();
    const { last_seq, num_subjects = 0 } = info.state;
    // A purge or a time limit removes keys and leaves no mark, which shows only in their number.
    const state = `${last_seq} ${num_subjects}`;
    const isMiscounted = (size: number): boolean => num_subjects !== size && state !== this.#lastReread;
    const isNew = info.created !== this.#created || last_seq < this.#last;
    if (!isNew && last_seq === this.#last && !isMiscounted(this.#revisions.size)) return [];

    let read = await this.#read(isNew ? 0 : this.#last, info);
    const added = [...read.latest.keys()].filter(key => !this.#revisions.has(key)).length;
    const isWhole = isNew || (read.last === last_seq && isMiscounted(this.#revisions.size + added));
    if (isWhole && !isNew) [read, this.#lastReread] = [await this.#read(0, info), state];

    const changes: Change[] = [];
    for (const key of isWhole ? this.#revisions.keys() : []) {
      if (!read.latest.has(key) && this.#revisions.delete(key)) changes.push([key, undefined]);
    }
    for (const [key, { seq, header, data }] of read.latest) {
      if (!isNew && this.#revisions.get(key) === seq) continue;
      this.#revisions.set(key, seq);
      const isDeleted = header.has("KV-Operation") || header.has("Nats-Marker-Reason");
      changes.push([key, isDeleted ? undefined : ruleIn(data)]);
    }
    [this.#last, this.#created] = [read.last, info.created];
    return changes;
  }

  /** The newest message of each key that was written after a revision, in the order written. */
  async #read(after: number, { state }: StreamInfo): Promise<{ latest: Map<string, StoredMsg>; last: number }> {
    const latest = new Map<string, StoredMsg>();
    let [from, last] = [after + 1, state.last_seq];
    for (let round = 1; ; round++) {
      const messages = await messagesIn(this.#nats, this.#stream, from, last);
      for (const message of messages) {
        const key = message.subject.split(".").slice(2).join(".");
        latest.delete(key);
        latest.set(key, message);
      }
      // A gap may be a key that was written again during the reading, and is now further on.
      if (messages.length > last - from || round === MAX_ROUNDS) return { latest, last };
      [from, last] = [last + 1, Math.max(last, (await this.#info()).state.last_seq)];
    }
  }

  async #info(): Promise<StreamInfo> {
    const info = await findStream(this.#nats, this.#stream);
    if (info) return info;
    await ensureBucket(this.#nats, this.#nats.settings.bucket);
    return this.#nats.manager.streams.info(this.#stream);
  }
}
