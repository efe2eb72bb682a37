// Makes the streams and buckets that are missing. One that exists is left alone, since an operator may have changed it.
import { DiscardPolicy, JetStreamApiCodes, RetentionPolicy } from "@nats-io/jetstream";
import type { StreamConfig, StreamInfo } from "@nats-io/jetstream";
import { Kvm, type KV } from "@nats-io/kv";
import { nanos } from "@nats-io/transport-node";
import type { Nats } from "./connection.js";
import { codeOf, messageOf, RouterError } from "./errors.js";
import type { Monitor } from "./monitor.js";
import { eventSubjects, refuseLoops, routedSubjects } from "./options.js";

const SUBJECTS_OVERLAP = 10065;
/** Also: an invalid configuration, replicas without a cluster, and an account that requires `max_bytes`. */
const BAD_SETTINGS = [SUBJECTS_OVERLAP, 10052, 10074, 10113];

const replicasOf = ({ connection, settings }: Nats): number => settings.replicas ?? (connection.info?.cluster ? 3 : 1);

/** The server counts time in nanoseconds. */
const shown = (key: string, value: unknown): string =>
  key === "max_age" || key === "duplicate_window" ? `${Number(value) / 1e9}s` : String(value);

function notMade(what: string, error: unknown): never {
  const Class = BAD_SETTINGS.includes(codeOf(error)!) ? RouterError : Error;
  throw new Class(`The ${what} cannot be made: ${messageOf(error)}`, { cause: error });
}

export const findStream = ({ manager }: Nats, name: string): Promise<StreamInfo | undefined> =>
  manager.streams.info(name).catch(error => {
    if (codeOf(error) === JetStreamApiCodes.StreamNotFound) return undefined;
    throw new Error(`The stream ${name} does not answer: ${messageOf(error)}`);
  });

export const ensureBucket = (nats: Nats, name: string): Promise<KV> =>
  new Kvm(nats.manager.jetstream())
    // A direct read could come from a replica that is behind.
    .create(name, { replicas: replicasOf(nats), allow_direct: false })
    .catch(error => notMade(`bucket ${name}`, error));

export class Streams {
  /** The stream that takes every copy, if there is one. */
  shared: string | undefined;
  readonly #nats: Nats;
  readonly #monitor: Monitor;
  readonly #said = new Set<string>();

  constructor(nats: Nats, monitor: Monitor) {
    [this.#nats, this.#monitor] = [nats, monitor];
  }

  async ensureEvents(): Promise<StreamInfo> {
    const { settings } = this.#nats;
    // A work queue drops an event once it is routed, and never before.
    const config = { subjects: eventSubjects(settings), retention: RetentionPolicy.Workqueue };
    const info = await this.#ensure(settings.eventsStream, config, { subjects: settings.subjects });
    const { name, subjects = [], retention, discard, max_age, max_bytes, max_msgs, max_msgs_per_subject } = info.config;
    refuseLoops(subjects, settings);
    if (retention === RetentionPolicy.Interest)
      this.#warnOnce(`The stream ${name} drops its events if the consumer is deleted`);
    if (max_age > 0 || (discard === DiscardPolicy.Old && Math.max(max_bytes, max_msgs, max_msgs_per_subject) > 0))
      this.#warnOnce(`The stream ${name} drops old events at its limits, even if they have not been routed`);
    return info;
  }

  async ensureOutputs(): Promise<void> {
    const { settings } = this.#nats;
    const age = { max_age: settings.maxAge && nanos(settings.maxAge) };
    const ensure = (name: string, subjects: string[]): Promise<StreamInfo | void> =>
      this.#ensure(name, { subjects, ...age }, age).catch((error: Error) => {
        if (codeOf(error.cause) !== SUBJECTS_OVERLAP) throw error;
        this.#warnOnce(`The stream ${name} was not made, since another one has some of ${subjects.join(" and ")}`);
      });
    const [everyCopy] = routedSubjects(settings);
    const routed = await ensure(settings.routedStream, routedSubjects(settings));
    this.shared = routed?.config.subjects?.includes(everyCopy!) ? settings.routedStream : undefined;
    await ensure(settings.deadLetterStream, [settings.deadLetterSubject]);
  }

  /** `asked` is the part of `config` that the user chose. */
  async #ensure(name: string, config: Partial<StreamConfig>, asked: Partial<StreamConfig>): Promise<StreamInfo> {
    const { manager, settings } = this.#nats;
    const { replicas, maxBytes, duplicateWindow } = settings;
    const limits = { max_bytes: maxBytes, duplicate_window: duplicateWindow && nanos(duplicateWindow) };
    const make = async (): Promise<StreamInfo> => {
      const whole = { name, ...config, ...limits, discard: DiscardPolicy.New, num_replicas: replicasOf(this.#nats) };
      const made = await manager.streams.add(whole).catch(error => notMade(`stream ${name}`, error));
      this.#monitor.log("info", "Made a stream", { stream: name });
      return made;
    };
    const info = (await findStream(this.#nats, name)) ?? (await make());
    for (const [key, value] of Object.entries({ ...asked, ...limits, num_replicas: replicas })) {
      const actual = info.config[key as keyof StreamConfig];
      const [has, wanted] = [shown(key, actual), shown(key, value)];
      if (value !== undefined && has !== wanted)
        this.#warnOnce(`The stream ${name} exists, and keeps its ${key} of ${has} rather than ${wanted}`);
    }
    return info;
  }

  #warnOnce(text: string): void {
    if (!this.#said.has(text)) this.#monitor.log("warn", text);
    this.#said.add(text);
  }
}
