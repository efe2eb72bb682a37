// `sqljsonpath-router`: puts the parts of a router together, and takes them apart again.
import { setTimeout as sleep } from "node:timers/promises";
import type { ConsumerInfo } from "@nats-io/jetstream";
import { connectTo, logChanges } from "./connection.js";
import { SharedConsumer } from "./consumer.js";
import { Delivery } from "./delivery.js";
import { Destinations } from "./destinations.js";
import { Dispatcher } from "./dispatcher.js";
import { RouterError } from "./errors.js";
import { serve } from "./http.js";
import { Intake } from "./intake.js";
import { Monitor, type Health, type Metrics } from "./monitor.js";
import { settingsOf, type LogEntry, type RouterOptions } from "./options.js";
import { Publisher } from "./publisher.js";
import { BucketSource } from "./rules/bucket.js";
import { FileSource } from "./rules/file.js";
import { LiveRules } from "./rules/live.js";
import { Streams } from "./streams.js";

export type { Health, LogEntry, Metrics, RouterOptions };

export interface Router {
  /** Finishes the events in hand, gives back those that cannot be finished, and disconnects. */
  stop(): Promise<void>;
  /** Resolves after `stop`. Rejects if the router cannot go on, as when its credentials are revoked. */
  readonly closed: Promise<void>;
  health(): Health;
  metrics(): Metrics;
}

const UPKEEP_MS = 2000;
const FINISH_MS = 5000;
const FLUSH_MS = 1000;

const within = (ms: number, work: Promise<unknown>): Promise<unknown> =>
  Promise.race([work.catch(() => {}), sleep(ms, undefined, { ref: false })]);

/** Resolves once the router has its streams and rules. Until then it waits for a server that is away. */
export async function startRouter(options: RouterOptions = {}): Promise<Router> {
  const { nats: natsOptions, log, signal, ...given } = options;
  const settings = settingsOf(given);
  if (log !== undefined && typeof log !== "function") throw new RouterError("log must be a function");
  signal?.throwIfAborted();

  const ending = new AbortController();
  const monitor = new Monitor(log, ending.signal);
  const cleanUps: (() => unknown)[] = [];
  async function end(): Promise<void> {
    ending.abort();
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  }

  let onAbort = (): unknown => ending.abort();
  const listener = (): unknown => onAbort();
  signal?.addEventListener("abort", listener);
  cleanUps.push(() => signal?.removeEventListener("abort", listener));

  try {
    if (settings.httpPort !== undefined) {
      const server = await serve(monitor, settings.httpPort, settings.httpHost);
      cleanUps.push(() => server.close().closeAllConnections());
    }
    const nats = await monitor.persist("Cannot connect to NATS", () => connectTo(natsOptions, settings));
    const { connection } = nats;
    cleanUps.push(() => within(FLUSH_MS, connection.flush()).then(() => connection.close()));
    void logChanges(connection, monitor);

    const [streams, consumer] = [new Streams(nats, monitor), new SharedConsumer(nats, monitor)];
    async function setUp(): Promise<ConsumerInfo> {
      const events = await streams.ensureEvents();
      await streams.ensureOutputs();
      return consumer.ensure(events);
    }
    const source = settings.rules ? new FileSource(settings.rules, settings, monitor) : new BucketSource(nats);
    const rules = new LiveRules(source, settings, monitor, ending.signal);
    await monitor.persist("Cannot read the rules", () => rules.refresh());
    const info = await monitor.persist("Cannot set up JetStream", setUp);
    ending.signal.throwIfAborted();

    const delivery = new Delivery(settings, new Publisher(nats), new Destinations(nats, streams), monitor);
    const dispatcher = new Dispatcher(settings, rules, delivery, monitor);
    const intake = new Intake(nats, monitor, info, event => dispatcher.add(event));
    cleanUps.push(() => intake.close());
    async function upkeep(): Promise<void> {
      for (;;) {
        await sleep(UPKEEP_MS, undefined, { signal: ending.signal });
        intake.update(await monitor.persist("Cannot check JetStream", setUp));
      }
    }

    monitor.hasStarted = true;
    monitor.log("info", "Ready", { server: connection.getServer(), rules: monitor.metrics.rules });
    const pulling = intake.run();
    async function finish(): Promise<void> {
      await pulling;
      while (!intake.isEmpty) await sleep(20, undefined, { signal: ending.signal });
      // For the last checkpoint.
      await connection.flush().then(setUp);
    }
    const closed = Promise.race([
      pulling.then(() => {}),
      dispatcher.run(event => intake.acknowledge(event), ending.signal),
      upkeep(),
      connection.closed().then(error => Promise.reject(error ?? new Error("The connection was closed"))),
      new Promise<void>(resolve => (onAbort = () => resolve(intake.stop()))),
    ])
      .then(() => within(FINISH_MS, finish()))
      .finally(end)
      .then(() => monitor.log("info", "Stopped"));
    return {
      closed,
      stop: () => (onAbort(), closed),
      health: () => monitor.health(),
      metrics: () => monitor.snapshot(),
    };
  } catch (error) {
    await end();
    throw signal?.aborted ? signal.reason : error;
  }
}
