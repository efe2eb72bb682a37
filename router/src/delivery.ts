// Stores what an event is owed: its copies, or dead letters for them. Each is tried on its own, so that a failing
// destination does not make a healthy one get the event again.
import type { Destinations } from "./destinations.js";
import type { Event } from "./event.js";
import { headerLine } from "./headers.js";
import type { Monitor } from "./monitor.js";
import type { Settings } from "./options.js";
import { Publication } from "./publication.js";
import type { PubAck, Publisher } from "./publisher.js";

export const DESTINATION = "Router-Destination";
export const EVENT_ID = "Router-Event";

export const copyId = (eventId: string, subject: string): string => `${eventId} ${subject}`;

const explaining = (event: Event, reason: string): string[] => [
  headerLine("Router-Subject", event.subject),
  headerLine("Router-Error", reason.slice(0, 1000)),
];

export class Delivery {
  readonly #settings: Settings;
  readonly #publisher: Publisher;
  readonly #destinations: Destinations;
  readonly #monitor: Monitor;

  constructor(settings: Settings, publisher: Publisher, destinations: Destinations, monitor: Monitor) {
    [this.#settings, this.#publisher, this.#destinations, this.#monitor] = [settings, publisher, destinations, monitor];
  }

  /** With `whyUnreadable`, this is the copy for the subject of unreadable events. */
  async copy(event: Event, subject: string, whyUnreadable?: string): Promise<void> {
    const added = whyUnreadable === undefined ? undefined : explaining(event, whyUnreadable);
    const copy = new Publication(subject, copyId(event.id, subject), event, added);
    const counter = whyUnreadable === undefined ? "copies_total" : "unreadable_total";
    const first = this.#destinations.knownFailure(subject) ?? (await copy.try(this.#publisher));
    const ack = first.error ? await this.#afterFailure(event, copy, first) : first;
    if (!ack) return;
    this.#destinations.noteStored(subject, ack);
    this.#count(counter, ack);
  }

  /** Gives the answer for the copy, or `undefined` if its dead letter was stored instead. */
  #afterFailure(event: Event, copy: Publication, first: PubAck): Promise<PubAck | undefined> {
    const { subject } = copy;
    let tries = 0;
    let letter: Publication | undefined;
    return this.#monitor.persist("Cannot store a copy", async () => {
      const ack = tries++ === 0 ? first : await copy.try(this.#publisher);
      if (!ack.error) return ack;
      const reason = await this.#destinations.judge(subject, ack);
      letter ??= this.#letter(event, `${subject}: ${reason}`, subject);
      await this.#tryLetter(letter, `${reason}. `);
      this.#monitor.warn(subject, "A copy became a dead letter", { subject, sequence: event.sequence, reason });
      return undefined;
    });
  }

  /** A dead letter that is about the event, not about one copy of it. */
  setAside(event: Event, reason: string): Promise<void> {
    const letter = this.#letter(event, reason, undefined);
    return this.#monitor.persist("Cannot set an event aside", () => this.#tryLetter(letter, ""));
  }

  #letter(event: Event, reason: string, destination: string | undefined): Publication {
    const forResending = destination ? [headerLine(DESTINATION, destination), headerLine(EVENT_ID, event.id)] : [];
    const added = [...forResending, ...explaining(event, reason)];
    return new Publication(this.#settings.deadLetterSubject, `${event.id} dead ${destination ?? "*"}`, event, added);
  }

  async #tryLetter(letter: Publication, context: string): Promise<void> {
    const ack = await letter.try(this.#publisher);
    if (ack.error) throw new Error(`${context}Its dead letter was not stored: ${ack.error.description}`);
    this.#count("dead_letters_total", ack);
  }

  #count(name: "copies_total" | "unreadable_total" | "dead_letters_total", { duplicate }: PubAck): void {
    this.#monitor.metrics[name]++;
    if (duplicate) this.#monitor.metrics.duplicates_total++;
  }
}
