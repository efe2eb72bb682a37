// Takes each event from the intake through the rules to its delivery, and acknowledges it only after that.
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import type { Delivery } from "./delivery.js";
import { messageOf } from "./errors.js";
import type { Event } from "./event.js";
import type { Monitor } from "./monitor.js";
import type { Settings } from "./options.js";
import type { LiveRules } from "./rules/live.js";
import { Wakeup } from "./wakeup.js";

/** Costly rules must not keep answers, timers and health checks waiting. */
const SLICE_MS = 10;
/** A trickle of events must not ask the server about the rules thousands of times a second. */
const [SMALL_BATCH, PAUSE_MS] = [50, 5];

export class Dispatcher {
  readonly #settings: Settings;
  readonly #rules: LiveRules;
  readonly #delivery: Delivery;
  readonly #monitor: Monitor;
  readonly #queue: Event[] = [];
  readonly #arrival = new Wakeup();
  readonly #room = new Wakeup();
  /** The copies and dead letters that are not stored yet. */
  #open = 0;

  constructor(settings: Settings, rules: LiveRules, delivery: Delivery, monitor: Monitor) {
    [this.#settings, this.#rules, this.#delivery, this.#monitor] = [settings, rules, delivery, monitor];
  }

  add(event: Event): void {
    this.#queue.push(event);
    this.#arrival.wake();
  }

  /** Rejects if an event fails for a reason that nothing here expects. That event is not acknowledged. */
  run(acknowledge: (event: Event) => void, ended: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const start = (event: Event): unknown => this.#route(event).then(() => acknowledge(event), reject);
      this.#takeBatches(start, ended).then(resolve, reject);
    });
  }

  async #takeBatches(start: (event: Event) => void, ended: AbortSignal): Promise<void> {
    ended.addEventListener("abort", () => [this.#arrival, this.#room].forEach(wakeup => wakeup.wake()));
    while (!ended.aborted) {
      if (this.#queue.length === 0) await this.#arrival.wait();
      const batch = this.#queue.splice(0);
      // This comes after the events have arrived, so each meets every rule that was put before it was published.
      await this.#monitor.persist("Cannot match events", () => this.#rules.refresh().then(() => this.#rules.require()));
      let sliceEnd = performance.now() + SLICE_MS;
      for (const event of batch) {
        while (this.#open >= this.#settings.maxInFlight && !ended.aborted) await this.#room.wait();
        if (performance.now() > sliceEnd) sliceEnd = await nextTurn().then(() => performance.now() + SLICE_MS);
        if (ended.aborted) return;
        start(event);
      }
      if (batch.length + this.#queue.length < SMALL_BATCH) await sleep(PAUSE_MS);
    }
  }

  async #route(event: Event): Promise<void> {
    const { sequence, headerError } = event;
    if (headerError) {
      const fields = { sequence, reason: messageOf(headerError) };
      this.#monitor.warn("headers", "An event goes on without its headers", fields);
    }
    const { subjects, failure, whyUnreadable } = this.#rules.match(event);
    const owed = subjects.map(subject => this.#delivery.copy(event, subject, whyUnreadable));
    if (failure) owed.push(this.#delivery.setAside(event, failure));
    if (owed.length === 0) this.#monitor.metrics.unmatched_total++;
    this.#open += owed.length;
    await (owed.length === 1 ? owed[0] : Promise.all(owed));
    this.#open -= owed.length;
    this.#monitor.metrics.events_total++;
    this.#room.wake();
  }
}
