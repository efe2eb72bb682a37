import { encodeHeaders, headerLine } from "./headers.js";
import { failure, TIMED_OUT, type PubAck, type Publisher } from "./publisher.js";

/** JetStream's limit. */
const MAX_HEADER_BYTES = 65_535;
/** Longer than a leader without a quorum stays in office. */
const REPLICATION_MS = 15_000;

/** A message that is to be stored once, however often it is tried. */
export class Publication {
  readonly subject: string;
  readonly #data: Uint8Array;
  readonly #own: string;
  /** Lines of headers, the most needed first. */
  readonly #added: readonly string[];
  readonly #id: string;
  #spentIds = 0;
  /** Until then, an earlier try may still be on its way to the replicas. */
  #inDoubtUntil: number | undefined;

  constructor(
    subject: string,
    id: string,
    event: { data: Uint8Array; headers: string },
    added: readonly string[] = [],
  ) {
    [this.subject, this.#id, this.#data, this.#own, this.#added] = [subject, id, event.data, event.headers, added];
  }

  /** Says that no earlier try was stored, or can still be. */
  wasRefused(): this {
    this.#inDoubtUntil = 0;
    return this;
  }

  /** The answer has no `error` only if the message is stored. */
  async try(publisher: Publisher): Promise<PubAck> {
    for (;;) {
      const ack = await this.#send(publisher);
      if (ack.error?.code === TIMED_OUT) this.#inDoubtUntil = undefined;
      else if (ack.error && ack.stream && !this.#isInDoubt(ack)) this.wasRefused();
      if (!this.#isInDoubt(ack)) return ack;
      this.#inDoubtUntil ??= performance.now() + REPLICATION_MS;
      if (performance.now() < this.#inDoubtUntil) return failure(503, "an earlier try is not confirmed");
      this.#spentIds++;
    }
  }

  /**
   * A 2.10 cluster remembers the id of a message that it refused, and answers the next try with
   * `{ "seq": 0, "duplicate": true }`. Nothing is stored then, so the message needs a new id.
   */
  #isInDoubt(ack: PubAck): boolean {
    return ack.error ? ack.error.code === 409 : ack.seq === 0;
  }

  #send(publisher: Publisher): PubAck | Promise<PubAck> {
    if (publisher.maxPayload === undefined) return failure(503, "there is no connection");
    const room = Math.min(publisher.maxPayload - this.#data.length, MAX_HEADER_BYTES);
    if (room < 0) return failure(400, "the event is larger than max_payload");
    const id = headerLine("Nats-Msg-Id", this.#spentIds > 0 ? `${this.#id} #${this.#spentIds}` : this.#id);
    // The id comes first, since the server looks only at the first place where the text has "Nats-Msg-Id".
    const ours = [id, ...this.#added];
    let headers = encodeHeaders(ours.join("") + this.#own);
    // An event near the size limit has no room for all of our headers. It is better repeated than lost.
    while (headers.length > room) headers = encodeHeaders(ours.pop() ? ours.join("") + this.#own : "");
    return publisher.publish(this.subject, this.#data, headers);
  }
}
