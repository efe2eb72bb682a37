// Puts the parts of a router together on a connection.
import { setTimeout as sleep } from "node:timers/promises";
import type { ConsumerInfo } from "@nats-io/jetstream";
import type { Nats } from "./connection.js";
import { SharedConsumer } from "./consumer.js";
import { Delivery } from "./delivery.js";
import { Destinations } from "./destinations.js";
import { Dispatcher } from "./dispatcher.js";
import { Intake } from "./intake.js";
import type { Monitor } from "./monitor.js";
import { Publisher } from "./publisher.js";
import { BucketSource } from "./rules/bucket.js";
import { FileSource } from "./rules/file.js";
import { LiveRules } from "./rules/live.js";
import { Streams } from "./streams.js";

export interface Routing {
  /** Rejects if the router cannot go on. */
  readonly failure: Promise<unknown>;
  /** Takes no more events, and resolves when those in hand are settled. */
  finish(): Promise<void>;
  /** Gives back the events that are not. */
  close(): void;
}

const UPKEEP_MS = 2000;

export async function startRouting(nats: Nats, monitor: Monitor, ended: AbortSignal): Promise<Routing> {
  const { connection, settings } = nats;
  const [streams, consumer] = [new Streams(nats, monitor), new SharedConsumer(nats, monitor)];
  async function setUp(): Promise<ConsumerInfo> {
    const events = await streams.ensureEvents();
    await streams.ensureOutputs();
    return consumer.ensure(events);
  }

  const source = settings.rules ? new FileSource(settings.rules, settings, monitor) : new BucketSource(nats);
  const rules = new LiveRules(source, settings, monitor, ended);
  await monitor.persist("Cannot read the rules", () => rules.refresh());
  const info = await monitor.persist("Cannot set up JetStream", setUp);
  ended.throwIfAborted();

  const delivery = new Delivery(settings, new Publisher(nats), new Destinations(nats, streams), monitor);
  const dispatcher = new Dispatcher(settings, rules, delivery, monitor);
  const intake = new Intake(nats, monitor, info, event => dispatcher.add(event));
  async function upkeep(): Promise<void> {
    for (;;) {
      await sleep(UPKEEP_MS, undefined, { signal: ended });
      intake.update(await monitor.persist("Cannot check JetStream", setUp));
    }
  }

  monitor.hasStarted = true;
  monitor.log("info", "Ready", { server: connection.getServer(), rules: monitor.metrics.rules });
  const pulling = intake.run();
  const lost = connection.closed().then(error => Promise.reject(error ?? new Error("The connection was closed")));
  return {
    failure: Promise.all([pulling, dispatcher.run(event => intake.acknowledge(event), ended), upkeep(), lost]),
    async finish() {
      intake.stop();
      await pulling;
      while (!intake.isEmpty) await sleep(20, undefined, { signal: ended });
      // For the last checkpoint.
      await connection.flush().then(setUp);
    },
    close: () => intake.close(),
  };
}
