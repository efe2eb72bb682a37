// What a router says about itself: its log, its counters, and why it is waiting.
import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, RouterError } from "./errors.js";
import type { LogEntry } from "./options.js";

export const METRICS = {
  events_total: "Events that were routed and acknowledged",
  copies_total: "Copies that were stored",
  duplicates_total: "Of the copies, unreadable events and dead letters, those that a stream had already",
  unmatched_total: "Events that matched no rule",
  unreadable_total: "Events that were not JSON",
  dead_letters_total: "Dead letters that were stored",
  rule_failures_total: "Times that a rule failed on an event",
  retries_total: "Times that the router had to wait and try something again",
  rules: "Rules in use",
  bad_rules: "Rules that were refused or switched off",
  events_in_flight: "Events that this router holds",
  events_pending: "Events that no router has taken yet",
  healthy: "1, or 0 while the router is waiting for something",
};

export type Metrics = Record<keyof typeof METRICS, number>;

export interface Health {
  readonly ok: boolean;
  /** What the router is waiting for. */
  readonly reasons: string[];
}

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 3000;
const QUIET_MS = 10_000;
const MAX_TOPICS = 100;

export class Monitor {
  readonly metrics = Object.fromEntries(Object.keys(METRICS).map(name => [name, 0])) as Metrics;
  /** Until this is set, a mistake in the settings ends the router. After that it is one more reason to wait. */
  hasStarted = false;
  readonly #write: (entry: LogEntry) => void;
  readonly #ended: AbortSignal;
  readonly #waits = new Set<{ reason: string }>();
  readonly #recentTopics = new Set<string>();
  #recentSince = 0;
  #hasSaidWaiting = false;

  constructor(write: ((entry: LogEntry) => void) | undefined, ended: AbortSignal) {
    this.#write = write ?? (entry => console.log(JSON.stringify(entry)));
    this.#ended = ended;
    setMaxListeners(0, ended);
  }

  log(level: LogEntry["level"], msg: string, fields?: object): void {
    this.#write({ time: new Date().toISOString(), level, msg, ...fields });
  }

  /** For what can happen to every event: each topic is logged once in ten seconds. The counters have the totals. */
  warn(topic: string, msg: string, fields: object): boolean {
    if (performance.now() - this.#recentSince > QUIET_MS) {
      this.#recentTopics.clear();
      this.#recentSince = performance.now();
    }
    if (this.#recentTopics.has(topic) || this.#recentTopics.size >= MAX_TOPICS) return false;
    this.#recentTopics.add(topic);
    this.log("warn", msg, fields);
    return true;
  }

  health(): Health {
    const reasons = new Set(Array.from(this.#waits, ({ reason }) => reason));
    if (this.#ended.aborted) reasons.add("The router has stopped");
    else if (!this.hasStarted) reasons.add("The router is starting");
    return { ok: reasons.size === 0, reasons: [...reasons].slice(0, 10) };
  }

  snapshot(): Metrics {
    return { ...this.metrics, healthy: Number(this.health().ok) };
  }

  /** Tries until it works, with longer and longer pauses, and meanwhile says why. Throws once the router has ended. */
  async persist<Result>(problem: string, attempt: () => Promise<Result>): Promise<Result> {
    const wait = { reason: "" };
    try {
      for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
        try {
          return await attempt();
        } catch (error) {
          if (this.#ended.aborted || (error instanceof RouterError && !this.hasStarted)) throw error;
          wait.reason = `${problem}: ${messageOf(error)}`;
        }
        this.#waits.add(wait);
        this.metrics.retries_total++;
        if (this.warn(wait.reason, "Waiting", wait)) this.#hasSaidWaiting = true;
        // The pauses are uneven so that a thousand copies do not all come back at once.
        await sleep(pause * (1 - Math.random() / 2), undefined, { signal: this.#ended });
      }
    } finally {
      if (this.#waits.delete(wait) && this.#waits.size === 0 && this.#hasSaidWaiting && !this.#ended.aborted) {
        this.#hasSaidWaiting = false;
        this.log("info", "No longer waiting");
      }
    }
  }
}
