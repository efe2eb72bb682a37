// Decides what to do about a copy that was not stored. Trouble that would hit every copy is waited for. Trouble of
// one destination gets a dead letter, so that it does not hold up the others.
import type { Nats } from "./connection.js";
import { failure, TIMED_OUT, TIMEOUT_MS, type PubAck } from "./publisher.js";
import type { Streams } from "./streams.js";

/** The account is full, or the server is. */
const NO_ROOM = [10002, 10023];
/** Enough for a stream to elect a new leader. */
const PATIENCE_MS = 30_000;
const LOOKUP_MS = 1000;
const NOT_TRIED = 0;

export class Destinations {
  readonly #nats: Nats;
  readonly #streams: Streams;
  /** When each stream that is away was first missed. */
  readonly #awaySince = new Map<string, number>();
  /** Subjects with a plain subscriber and no stream that answers. Each try would take a whole timeout. */
  readonly #silent = new Map<string, { readonly reason: string; nextTry: number }>();
  readonly #lookups = new Map<string, Promise<string | undefined>>();
  #ensuring: Promise<void> | undefined;
  #lookupsSince = 0;

  constructor(nats: Nats, streams: Streams) {
    [this.#nats, this.#streams] = [nats, streams];
  }

  /** The answer for a copy that is not worth trying. One copy at a time is let through, to see if that still holds. */
  knownFailure(subject: string): PubAck | undefined {
    const silent = this.#silent.size > 0 ? this.#silent.get(subject) : undefined;
    if (!silent || performance.now() < silent.nextTry) return silent && failure(NOT_TRIED, silent.reason);
    silent.nextTry = performance.now() + TIMEOUT_MS;
    return undefined;
  }

  noteStored(subject: string, { stream }: PubAck): void {
    if (this.#silent.size > 0) this.#silent.delete(subject);
    if (this.#awaySince.size > 0) this.#awaySince.delete(stream!);
  }

  /** Gives the reason for a dead letter, or throws the reason to wait. */
  async judge(subject: string, ack: PubAck): Promise<string> {
    const { code, err_code, description } = ack.error!;
    if (code === NOT_TRIED) return description;
    const said = ack.stream ? `The stream ${ack.stream} says: ${description}` : `It was not stored: ${description}`;
    if (code !== TIMED_OUT) this.#silent.delete(subject);
    if (NO_ROOM.includes(err_code!)) throw new Error(said);
    if (code === 400 || code === 403 || /per subject|too? large/.test(description)) return said;
    if (/^maximum/.test(description) && ack.stream !== this.#streams.shared) return said;

    const stream = ack.stream ?? (await this.#streamOf(subject));
    const reason = ack.stream ? said : stream ? `The stream ${stream} does not answer` : `No stream takes ${subject}`;
    if (stream) {
      if (!this.#awaySince.has(stream)) this.#awaySince.set(stream, performance.now());
      const isLongAway = performance.now() - this.#awaySince.get(stream)! > PATIENCE_MS;
      if (stream === this.#streams.shared || !isLongAway) throw new Error(reason);
    }
    if (code === TIMED_OUT && !this.#silent.has(subject)) this.#silent.set(subject, { reason, nextTry: 0 });
    return reason;
  }

  #streamOf(subject: string): Promise<string | undefined> {
    if (performance.now() - this.#lookupsSince > LOOKUP_MS) {
      this.#lookups.clear();
      [this.#ensuring, this.#lookupsSince] = [undefined, performance.now()];
    }
    if (!this.#lookups.has(subject)) this.#lookups.set(subject, this.#lookUp(subject));
    return this.#lookups.get(subject)!;
  }

  async #lookUp(subject: string): Promise<string | undefined> {
    // Our own stream may have been deleted.
    await (this.#ensuring ??= this.#streams.ensureOutputs());
    const [name] = await this.#nats.manager.streams.names(subject).next();
    return name;
  }
}
