// Publishes to JetStream, with a bounded number of messages and bytes in flight.
// The client's own `publish` takes the first reply, though that may come from a plain subscriber and not the stream.
import { createInbox, PermissionViolationError, type Msg } from "@nats-io/transport-node";
import type { Nats } from "./connection.js";
import { messageOf } from "./errors.js";
import { forClient } from "./headers.js";

/** JetStream's answer, or one of ours in its form. */
export interface PubAck {
  readonly stream?: string;
  readonly seq?: number;
  readonly duplicate?: boolean;
  readonly error?: { readonly code: number; readonly err_code?: number; readonly description: string };
}

export const TIMED_OUT = 408;
export const TIMEOUT_MS = 3000;
/** Time is counted in ticks, so that a busy event loop does not look like a silent server. */
const TICK_MS = 250;

interface Outgoing {
  readonly subject: string;
  readonly data: Uint8Array;
  readonly headers: Uint8Array;
  readonly size: number;
  readonly resolve: (ack: PubAck) => void;
  ticks: number;
}

export const failure = (code: number, description: string): PubAck => ({ error: { code, description } });

function ackIn(message: Msg): PubAck | undefined {
  try {
    if (message.headers?.code === 503) return failure(503, "no stream answers");
    const ack = message.json<PubAck>();
    const isAck = ack.error ? typeof ack.error.description === "string" : Number.isInteger(ack.seq);
    return isAck && typeof ack.stream === "string" ? ack : undefined;
  } catch {
    return undefined;
  }
}

export class Publisher {
  readonly #nats: Nats;
  readonly #inbox: string;
  readonly #sent = new Map<string, Outgoing>();
  readonly #queue = new Set<Outgoing>();
  readonly #timer = setInterval(() => this.#tick(), TICK_MS);
  #sentBytes = 0;
  #count = 0;

  constructor(nats: Nats) {
    this.#nats = nats;
    this.#inbox = createInbox(nats.inboxPrefix);
    nats.connection.subscribe(`${this.#inbox}.*`, {
      callback: (error, message) => void (error ?? this.#settle(message.subject, ackIn(message))),
    });
    void this.#watchPermissions();
  }

  /** `undefined` while there is no connection. */
  get maxPayload(): number | undefined {
    return this.#nats.connection.info?.max_payload;
  }

  publish(subject: string, data: Uint8Array, headers: Uint8Array): Promise<PubAck> {
    return new Promise(resolve => {
      const outgoing = { subject, data, headers, size: data.length + headers.length, resolve, ticks: 0 };
      if (this.#hasRoom()) this.#send(outgoing);
      else this.#queue.add(outgoing);
    });
  }

  #hasRoom(): boolean {
    const { maxInFlight, maxInFlightBytes } = this.#nats.settings;
    return this.#sent.size < maxInFlight && this.#sentBytes < maxInFlightBytes;
  }

  #send(outgoing: Outgoing): void {
    const reply = `${this.#inbox}.${this.#count++}`;
    try {
      this.#nats.connection.publish(outgoing.subject, outgoing.data, { reply, headers: forClient(outgoing.headers) });
    } catch (error) {
      return outgoing.resolve(failure(503, messageOf(error)));
    }
    this.#sent.set(reply, outgoing);
    this.#sentBytes += outgoing.size;
  }

  #settle(reply: string, ack: PubAck | undefined): void {
    const outgoing = this.#sent.get(reply);
    if (!outgoing || !ack) return;
    this.#sent.delete(reply);
    this.#sentBytes -= outgoing.size;
    outgoing.resolve(ack);
    for (const next of this.#queue) {
      if (!this.#hasRoom()) break;
      this.#queue.delete(next);
      this.#send(next);
    }
  }

  #tick(): void {
    for (const [reply, outgoing] of this.#sent)
      if (++outgoing.ticks > TIMEOUT_MS / TICK_MS) this.#settle(reply, failure(TIMED_OUT, "no stream answers in time"));
  }

  /** The server tells the connection, not the request, of a subject that it forbids. */
  async #watchPermissions(): Promise<void> {
    for await (const status of this.#nats.connection.status()) {
      if (status.type !== "error" || !(status.error instanceof PermissionViolationError)) continue;
      const { subject, message } = status.error;
      const [reply] = [...this.#sent].find(([, outgoing]) => outgoing.subject === subject) ?? [];
      if (reply) this.#settle(reply, failure(403, message));
    }
    clearInterval(this.#timer);
    for (const [reply] of this.#sent) this.#settle(reply, failure(503, "the connection is closed"));
  }
}
