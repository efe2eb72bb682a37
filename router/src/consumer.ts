// The consumer that the routers share. A checkpoint of its progress lets a deleted one go on where it was.
import { AckPolicy, DeliverPolicy, JetStreamApiCodes, RetentionPolicy } from "@nats-io/jetstream";
import type { ConsumerConfig, ConsumerInfo, StreamInfo } from "@nats-io/jetstream";
import type { KV } from "@nats-io/kv";
import { nanos } from "@nats-io/transport-node";
import type { Nats } from "./connection.js";
import { codeOf, messageOf, RouterError } from "./errors.js";
import type { Monitor } from "./monitor.js";
import { ensureBucket } from "./streams.js";

const BUCKET = "router-checkpoints";
const ACK_WAIT_MS = 10_000;

interface Checkpoint {
  /** When the stream was made. One that is made anew uses the same numbers for other events. */
  readonly created: string;
  /** Every event up to this one has been routed. */
  readonly sequence: number;
  readonly config: ConsumerConfig;
}

function refuseLossy({ name, config }: ConsumerInfo): void {
  const problem =
    (config.deliver_subject && "is not a pull consumer") ||
    (config.ack_policy !== AckPolicy.Explicit && "does not ask for explicit acknowledgements") ||
    (config.max_deliver! > 0 && "has a max_deliver, so it could give up on an event") ||
    (config.headers_only && "delivers only headers");
  if (problem) throw new RouterError(`The consumer ${name} ${problem}`);
}

function routedUpTo({ num_ack_pending, delivered, ack_floor, config }: ConsumerInfo): number {
  return Math.max((num_ack_pending === 0 ? delivered : ack_floor).stream_seq, (config.opt_start_seq ?? 1) - 1);
}

export class SharedConsumer {
  readonly #nats: Nats;
  readonly #monitor: Monitor;
  readonly #key: string;
  #bucket: KV | undefined;
  /** This is ahead of the bucket's when the store is full. */
  #latest: Checkpoint | undefined;
  #saved = "";

  constructor(nats: Nats, monitor: Monitor) {
    [this.#nats, this.#monitor] = [nats, monitor];
    this.#key = `${nats.settings.eventsStream}.${nats.settings.consumer}`;
  }

  async ensure(stream: StreamInfo): Promise<ConsumerInfo> {
    const { manager, settings } = this.#nats;
    const info = await manager.consumers.info(settings.eventsStream, settings.consumer).catch(error => {
      if (codeOf(error) === JetStreamApiCodes.ConsumerNotFound) return this.#make(stream);
      throw new Error(`The consumer ${settings.consumer} does not answer: ${messageOf(error)}`);
    });
    refuseLossy(info);
    this.#monitor.metrics.events_pending = info.num_pending;
    // A work queue has only the events that are still to be routed.
    if (stream.config.retention !== RetentionPolicy.Workqueue)
      await this.#save({ created: stream.created, sequence: routedUpTo(info), config: info.config });
    return info;
  }

  async #make(stream: StreamInfo): Promise<ConsumerInfo> {
    const { manager, settings } = this.#nats;
    const checkpoint = stream.config.retention === RetentionPolicy.Workqueue ? undefined : await this.#load(stream);
    const info = await manager.consumers.add(settings.eventsStream, {
      durable_name: settings.consumer,
      ack_policy: AckPolicy.Explicit,
      ack_wait: nanos(settings.ackWait ?? ACK_WAIT_MS),
      // Each router limits what it holds. A shared limit would let one router's events block the others.
      max_ack_pending: -1,
      ...(checkpoint && {
        ...checkpoint.config,
        deliver_policy: DeliverPolicy.StartSequence,
        opt_start_seq: checkpoint.sequence + 1,
        opt_start_time: undefined,
      }),
    });
    this.#monitor.log("info", "Made the consumer", { consumer: info.name, from: info.config.opt_start_seq ?? 1 });
    return info;
  }

  async #load({ created, state }: StreamInfo): Promise<Checkpoint | undefined> {
    const entry = await (await ensureBucket(this.#nats, BUCKET)).get(this.#key);
    const stored = entry?.operation === "PUT" ? entry.json<Checkpoint>() : undefined;
    return [stored, this.#latest]
      .filter(one => one?.created === created && one.sequence <= state.last_seq)
      .sort((a, b) => b!.sequence - a!.sequence)[0];
  }

  async #save(checkpoint: Checkpoint): Promise<void> {
    const text = JSON.stringify((this.#latest = checkpoint));
    if (text === this.#saved) return;
    try {
      await (this.#bucket ??= await ensureBucket(this.#nats, BUCKET)).put(this.#key, text);
      this.#saved = text;
    } catch (error) {
      this.#bucket = undefined;
      this.#monitor.warn("checkpoint", "The checkpoint was not saved", { reason: messageOf(error) });
    }
  }
}
