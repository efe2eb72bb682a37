import type { Msg } from "@nats-io/transport-node";
import { ownHeaders } from "./headers.js";

/** An event that the consumer has delivered. */
export class Event {
  readonly sequence: number;
  /** The same at each delivery. Sequence numbers start again in a new stream, so the time is part of it. */
  readonly id: string;
  readonly subject: string;
  readonly data: Uint8Array;
  readonly size: number;
  readonly headers: string = "";
  /** The server takes names, such as `My Header`, that the client cannot read. */
  readonly headerError: unknown;
  /** Where to acknowledge it: `$JS.ACK.[domain.account.]stream.consumer.count.sequence.delivery.time.pending`. */
  reply: string;

  constructor(message: Msg) {
    const tokens = (this.reply = message.reply!).split(".");
    const at = tokens.length === 9 ? 5 : 7;
    this.sequence = Number(tokens[at]);
    this.id = `${tokens[at + 2]} ${tokens[at]}`;
    this.subject = message.subject;
    this.data = message.data;
    // What the server counts against a request's `max_bytes`. The client has the method but does not declare it.
    this.size = (message as Msg & { size(): number }).size();
    try {
      if (message.headers) this.headers = ownHeaders(message.headers);
    } catch (error) {
      this.headerError = error;
    }
  }
}
