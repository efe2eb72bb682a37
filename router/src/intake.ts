// Pulls events while there is room for them, and keeps them from going to another router until they are settled.
// The client's own `fetch` limits either the number of messages or their bytes. Bounded memory needs both.
import { setImmediate as nextTurn } from "node:timers/promises";
import type { ConsumerInfo } from "@nats-io/jetstream";
import { createInbox, millis, nanos, type Msg } from "@nats-io/transport-node";
import type { Nats } from "./connection.js";
import { Event } from "./event.js";
import type { Monitor } from "./monitor.js";
import { Wakeup } from "./wakeup.js";

const EXPIRES_MS = 1000;
const LATE_MS = 2000;
/** The server disconnects a client that is 64 MB behind. */
const MAX_REQUEST_BYTES = 2 ** 24;
/** For the subjects of a message, which `max_payload` does not count. */
const SUBJECT_BYTES = 2 ** 13;

/** An empty answer is the shortest form of `+ACK`. */
const [ACK, NAK, IN_PROGRESS] = [Buffer.from(""), Buffer.from("-NAK"), Buffer.from("+WPI")];

interface Request {
  readonly reply: string;
  count: number;
  bytes: number;
  readonly end: (error?: Error) => void;
}

export class Intake {
  readonly #nats: Nats;
  readonly #monitor: Monitor;
  readonly #onEvent: (event: Event) => void;
  readonly #inbox: string;
  readonly #held = new Map<string, Event>();
  readonly #room = new Wakeup();
  #consumer: ConsumerInfo;
  #heldBytes = 0;
  #requests = 0;
  #request: Request | undefined;
  #keepAlive: NodeJS.Timeout | undefined;
  #isStopping = false;

  constructor(nats: Nats, monitor: Monitor, consumer: ConsumerInfo, onEvent: (event: Event) => void) {
    [this.#nats, this.#monitor, this.#consumer, this.#onEvent] = [nats, monitor, consumer, onEvent];
    this.#inbox = createInbox(nats.inboxPrefix);
    nats.connection.subscribe(`${this.#inbox}.*`, {
      callback: (error, message) => void (error ?? this.#receive(message)),
    });
    this.#claimHeld();
  }

  get isEmpty(): boolean {
    return this.#held.size === 0;
  }

  /** Takes the consumer as it is now. */
  update(consumer: ConsumerInfo): void {
    this.#consumer = consumer;
  }

  /** Ends after `stop`, once the last request is over. */
  async run(): Promise<void> {
    const { maxInFlight, maxInFlightBytes } = this.#nats.settings;
    while (!this.#isStopping) {
      if (this.#held.size < maxInFlight && this.#heldBytes < maxInFlightBytes)
        await this.#monitor.persist("Cannot take events", async () => this.#isStopping || this.#pull());
      else await this.#room.wait();
      // Events are settled in bursts, and one request should cover the whole burst.
      await nextTurn();
    }
  }

  stop(): void {
    this.#isStopping = true;
    this.#room.wake();
  }

  acknowledge(event: Event): void {
    this.#answer(event, ACK);
    this.#held.delete(event.id);
    this.#heldBytes -= event.size;
    this.#monitor.metrics.events_in_flight = this.#held.size;
    this.#room.wake();
  }

  /** Lets another router have the unsettled events at once. */
  close(): void {
    clearTimeout(this.#keepAlive);
    for (const event of this.#held.values()) this.#answer(event, NAK);
    this.#request?.end();
  }

  #answer(event: Event, word: Uint8Array): void {
    if (!this.#nats.connection.isClosed()) this.#nats.connection.publish(event.reply, word);
  }

  /** Tells the server that the events held since the last call are still in progress. */
  #claimHeld(older: readonly Event[] = []): void {
    for (const event of older) if (this.#held.has(event.id)) this.#answer(event, IN_PROGRESS);
    const held = [...this.#held.values()];
    this.#keepAlive = setTimeout(() => this.#claimHeld(held), millis(this.#consumer.config.ack_wait!) / 4);
  }

  #pull(): Promise<void> {
    const { connection, settings } = this.#nats;
    const { stream_name, name, config } = this.#consumer;
    if (!connection.info) throw new Error("There is no connection");
    // With several batches in flight, the server and the router can work at the same time.
    const most = Math.min(Math.ceil(settings.maxInFlight / 4), config.max_batch || Infinity);
    const count = Math.max(1, Math.min(settings.maxInFlight - this.#held.size, most));
    const room = Math.min(settings.maxInFlightBytes - this.#heldBytes, MAX_REQUEST_BYTES);
    const bytes = Math.min(Math.max(room, connection.info.max_payload + SUBJECT_BYTES), config.max_bytes || Infinity);
    const reply = `${this.#inbox}.${this.#requests++}`;
    const api = settings.domain ? `$JS.${settings.domain}.API` : "$JS.API";
    const body = JSON.stringify({ batch: count, max_bytes: bytes, expires: nanos(EXPIRES_MS) });
    connection.publish(`${api}.CONSUMER.MSG.NEXT.${stream_name}.${name}`, body, { reply });

    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => end(new Error(`The consumer ${name} does not answer`)), EXPIRES_MS + LATE_MS);
      const end = (error?: Error): void => {
        clearTimeout(timer);
        const hasGot = this.#request!.count < count;
        this.#request = undefined;
        if (error && !hasGot) reject(error);
        else resolve();
      };
      this.#request = { reply, count, bytes, end };
    });
  }

  #receive(message: Msg): void {
    const request = this.#request;
    if (!message.reply) {
      if (message.subject === request?.reply) request.end(this.#errorIn(message, request));
      return;
    }
    const event = new Event(message);
    const earlier = this.#held.get(event.id);
    if (earlier) earlier.reply = event.reply;
    else {
      this.#held.set(event.id, event);
      this.#heldBytes += event.size;
      this.#monitor.metrics.events_in_flight = this.#held.size;
      this.#onEvent(event);
    }
    if (request && (--request.count === 0 || (request.bytes -= event.size) <= 0)) request.end();
  }

  /** 408 says that the request has expired, which is usual. */
  #errorIn({ headers }: Msg, { bytes }: Request): Error | undefined {
    if (headers?.code === 408) return undefined;
    if (/exceeds maxbytes/i.test(headers?.description ?? "")) return new Error(`The next one is over ${bytes} bytes`);
    return new Error(`The consumer ${this.#consumer.name} says: ${headers?.description || "no responders"}`);
  }
}
