// Every setting once: its default, its check, and the help for its flag.
import type { NodeConnectionOptions } from "@nats-io/transport-node";
import { RouterError } from "./errors.js";
import { isPattern, isSubject, overlap } from "./subjects.js";

export interface LogEntry {
  readonly time: string;
  readonly level: "info" | "warn" | "error";
  readonly msg: string;
  readonly [field: string]: unknown;
}

interface Kind<Value> {
  /** What the help shows after the flag. */
  readonly placeholder: string;
  readonly expected: string;
  /** Gives `undefined` for a value that it does not accept. */
  readonly read: (given: unknown) => Value | undefined;
}

const text = (placeholder: string, expected: string, accepts: (text: string) => boolean): Kind<string> => ({
  placeholder,
  expected,
  read: given => (typeof given === "string" && accepts(given) ? given : undefined),
});

/** A whole number, or its text with one of the units. */
const amount = (placeholder: string, expected: string, units: object, least = 1, most = 2 ** 53): Kind<number> => ({
  placeholder,
  expected,
  read(given) {
    const [, digits, unit] = /^(\d+)([a-z]*)$/.exec(String(given).toLowerCase()) ?? [];
    const scale = Object.entries(units).find(([name]) => name === unit)?.[1] as number;
    const value = typeof given === "number" ? given : Number(digits) * scale;
    return Number.isInteger(value) && value >= least && value <= most ? value : undefined;
  },
});

const NO_UNIT = { "": 1 };
/** As in the server's configuration, `2GB` is 2 × 1024³ bytes. */
const BYTES = Object.fromEntries(
  ["", "k", "m", "g", "t"].flatMap((unit, power) => [unit, `${unit}b`].map(name => [name, 1024 ** power])),
);
const MILLISECONDS = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

const NAME = text("NAME", "a name of letters, digits, - and _", name => /^[-\w]{1,200}$/.test(name));
const SUBJECT = text("SUBJECT", "a subject without wildcards", isSubject);
const COUNT = amount("N", "a whole number from 1 up", NO_UNIT);
const SIZE = amount("SIZE", "a size such as 500M or 2G", BYTES);
const TIME = amount("TIME", "a time from 1s up, such as 30s, 5m, 12h or 7d", MILLISECONDS, 1000, 9e12);
const SUBJECTS: Kind<string[]> = {
  placeholder: "LIST",
  expected: "subjects such as orders.>,visits.*",
  read(given) {
    const list: unknown = typeof given === "string" ? given.split(",") : given;
    const isOne = (one: unknown): boolean => typeof one === "string" && isPattern(one);
    return Array.isArray(list) && list.length > 0 && list.every(isOne) ? [...list] : undefined;
  },
};

const setting = <Value, Default extends Value | undefined>(kind: Kind<Value>, byDefault: Default, help: string) => ({
  ...kind,
  byDefault: byDefault as Value | Default,
  help,
});

// prettier-ignore
export const SETTINGS = {
  rules: setting(text("FILE", "a file's name", name => name !== ""), undefined, "take the rules from a file, not from the bucket"),
  bucket: setting(NAME, "rules", "the key-value bucket that holds the rules"),
  dialect: setting(text("NAME", "js or postgres", name => /^(js|postgres)$/.test(name)), "js", "js or postgres"),
  groupToken: setting(COUNT, undefined, "ask only the group that token N of the event's subject names"),
  maxSteps: setting(COUNT, undefined, "one rule's work on one event (as in safeOptions)"),
  maxStepsPerEvent: setting(COUNT, undefined, "one group's work on one event (as in safeOptions)"),
  maxRuleFailures: setting(amount("N", "a whole number", NO_UNIT, 0), 1000, "switch off a rule that runs out of steps on this many small events; 0 never does"),

  subjects: setting(SUBJECTS, undefined, "the subjects of the events (events.>)"),
  routedPrefix: setting(SUBJECT, "routed", "a copy goes to this, a dot and the rule's id"),
  unreadableSubject: setting(SUBJECT, "unreadable", "for events that are not JSON"),
  deadLetterSubject: setting(SUBJECT, "dead-letter", "for dead letters"),
  eventsStream: setting(NAME, "EVENTS", "the stream of events"),
  routedStream: setting(NAME, "ROUTED", "the stream of copies and unreadable events"),
  deadLetterStream: setting(NAME, "DEAD_LETTERS", "the stream of dead letters"),
  consumer: setting(NAME, "routers", "the consumer that the routers share"),
  domain: setting(NAME, undefined, "the JetStream domain"),

  replicas: setting(amount("N", "a number from 1 to 5", NO_UNIT, 1, 5), undefined, "for new streams and buckets (3 in a cluster, else 1)"),
  maxBytes: setting(SIZE, undefined, "a new stream refuses messages beyond this size"),
  maxAge: setting(TIME, undefined, "a new stream drops older copies or dead letters, but never events"),
  duplicateWindow: setting(TIME, undefined, "how long a new stream knows a repeat (2m)"),
  ackWait: setting(TIME, undefined, "how soon a new consumer gives out a dead router's events again (10s)"),

  maxInFlight: setting(COUNT, 1000, "the most events that a router holds, and the most copies in flight"),
  maxInFlightBytes: setting(SIZE, 2 ** 25, "the same, in bytes"),
  httpPort: setting(amount("PORT", "a port", NO_UNIT, 0, 65_535), undefined, "serve /health and /metrics"),
  httpHost: setting(text("HOST", "an address", host => host !== ""), "127.0.0.1", "the address for that"),
};

type Table = typeof SETTINGS;
export type SettingName = keyof Table;
export type Settings = { readonly [Name in SettingName]: Table[Name]["byDefault"] };

/** Each setting takes what its flag does. A size can also be a number of bytes, and a time one of milliseconds. */
export type RouterOptions = { readonly [Name in SettingName]?: Settings[Name] | string | undefined } & {
  /** The options of the NATS client's `connect`. */
  readonly nats?: NodeConnectionOptions | undefined;
  /** Without it, each entry is a line of JSON on standard output. */
  readonly log?: ((entry: LogEntry) => void) | undefined;
  /** Stops the router, even while it is waiting to start. */
  readonly signal?: AbortSignal | undefined;
};

export const eventSubjects = ({ subjects }: Settings): string[] => subjects ?? ["events.>"];

export const routedSubjects = (settings: Settings): string[] => [
  `${settings.routedPrefix}.>`,
  settings.unreadableSubject,
];

/** A router that reads what it writes would never stop. */
export function refuseLoops(inputs: readonly string[], settings: Settings): void {
  const outputs = [...routedSubjects(settings), settings.deadLetterSubject];
  outputs.forEach((output, i) => {
    const other = [...inputs, ...outputs.slice(0, i)].find(subject => overlap(subject, output));
    if (other) throw new RouterError(`The subjects ${other} and ${output} overlap. Give each its own first token`);
  });
}

export function settingsOf(given: object, nameOf = (name: string): string => name): Settings {
  const values = new Map(Object.entries(given));
  for (const name of values.keys())
    if (!Object.hasOwn(SETTINGS, name)) throw new RouterError(`There is no option ${JSON.stringify(name)}`);
  const entries = Object.entries(SETTINGS).map(([name, { read, expected, byDefault }]) => {
    const value = values.get(name) === undefined ? byDefault : read(values.get(name));
    if (value === undefined && values.get(name) !== undefined)
      throw new RouterError(`${nameOf(name)} must be ${expected}`);
    return [name, value];
  });
  const settings = Object.fromEntries(entries) as Settings;
  refuseLoops(eventSubjects(settings), settings);
  if (new Set([settings.eventsStream, settings.routedStream, settings.deadLetterStream]).size < 3)
    throw new RouterError("The three streams need different names");
  if ((settings.duplicateWindow ?? 0) > (settings.maxAge ?? Infinity))
    throw new RouterError(`${nameOf("duplicateWindow")} must not be longer than ${nameOf("maxAge")}`);
  return settings;
}
