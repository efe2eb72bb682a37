// `sqljsonpath-router`: starts a router, and stops it.
import { setTimeout as sleep } from "node:timers/promises";
import { connectTo, logChanges } from "./connection.js";
import { RouterError } from "./errors.js";
import { serve } from "./http.js";
import { Monitor, type Health, type Metrics } from "./monitor.js";
import { settingsOf, type LogEntry, type RouterOptions } from "./options.js";
import { startRouting } from "./routing.js";

export type { Health, LogEntry, Metrics, RouterOptions };

export interface Router {
  /** Finishes the events in hand, gives back those that cannot be finished, and disconnects. */
  stop(): Promise<void>;
  /** Resolves after `stop`. Rejects if the router cannot go on, as when its credentials are revoked. */
  readonly closed: Promise<void>;
  health(): Health;
  metrics(): Metrics;
}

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

  // Until the router runs, it has nothing to finish.
  let stop = (): void => ending.abort();
  const listener = (): void => stop();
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

    const routing = await startRouting(nats, monitor, ending.signal);
    cleanUps.push(routing.close);
    const closed = Promise.race([routing.failure, new Promise<void>(resolve => (stop = resolve))])
      .then(() => within(FINISH_MS, routing.finish()))
      .finally(end)
      .then(() => monitor.log("info", "Stopped"));
    return {
      closed,
      stop: () => (stop(), closed),
      health: () => monitor.health(),
      metrics: () => monitor.snapshot(),
    };
  } catch (error) {
    await end();
    throw signal?.aborted ? signal.reason : error;
  }
}
