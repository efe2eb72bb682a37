// The RuleSet that a router matches with, kept equal to its source.
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { RuleSet } from "sqljsonpath";
import { overJson, RecordError, type JsonRuleSet } from "sqljsonpath/records";
import { messageOf, RouterError } from "../errors.js";
import type { Event } from "../event.js";
import type { Monitor } from "../monitor.js";
import type { Settings } from "../options.js";
import { subjectFor } from "../subjects.js";
import { groupOf, problemsOf, ruleOptions, type Rule } from "./rule.js";

/** `undefined` deletes the rule. */
export type Change = readonly [id: string, rule: Rule | RouterError | undefined];

export interface RuleSource {
  readonly name: string;
  /** What has changed since the last call that succeeded. */
  changes(): Promise<Change[]>;
}

export interface Match {
  readonly subjects: readonly string[];
  /** Why the subjects may be incomplete. */
  readonly failure?: string;
  readonly whyUnreadable?: string;
}

/** Failures are counted within this many events, so that rare odd events never add up to switch a rule off. */
const FAILURE_SPAN = 100_000;
/** A rule that needs no more steps than this for each byte is sound, and it is the event that is too large. */
const STEPS_PER_BYTE = 10;
const RULES_IN_A_TURN = 50;
/** A bucket that gains this many rules in this time is still being filled. */
const [MANY_RULES, FILLING_MS] = [50, 500];

export class LiveRules {
  readonly #source: RuleSource;
  readonly #settings: Settings;
  readonly #monitor: Monitor;
  readonly #ended: AbortSignal;
  readonly #set: RuleSet<string>;
  readonly #matcher: JsonRuleSet<string>;
  /** The set knows a rule by its subject, so that a match needs no translating. This has the id for each. */
  readonly #ids = new Map<string, string>();
  readonly #bad = new Set<string>();
  /** By subject, how often each rule has run out of steps on a small event since it last matched. */
  readonly #failures = new Map<string, number>();
  readonly #smallEventBytes: number;
  #failed: [subject: string, reason: string][] = [];
  #events = 0;
  #isFilling = false;

  constructor(source: RuleSource, settings: Settings, monitor: Monitor, ended: AbortSignal) {
    [this.#source, this.#settings, this.#monitor, this.#ended] = [source, settings, monitor, ended];
    const onError = (error: Error & { reason?: string }, subject: string): number =>
      this.#failed.push([subject, error.reason ?? error.message]);
    const options = ruleOptions(settings);
    this.#smallEventBytes = options.maxSteps! / STEPS_PER_BYTE;
    this.#set = new RuleSet({ ...options, onError });
    this.#matcher = overJson(this.#set);
  }

  /** The first rules reach a bucket one by one. The events that have waited for them must not meet only some. */
  async refresh(): Promise<void> {
    this.#isFilling ||= this.#set.size === 0 && !this.#settings.rules;
    await this.#applyChanges();
    while (this.#isFilling && this.#set.size > 0) {
      const before = this.#set.size;
      await sleep(FILLING_MS, undefined, { signal: this.#ended });
      await this.#applyChanges();
      this.#isFilling = this.#set.size - before >= MANY_RULES;
    }
  }

  async #applyChanges(): Promise<void> {
    const changes = await this.#source.changes();
    for (const [i, [id, rule]] of changes.entries()) {
      if (i % RULES_IN_A_TURN === RULES_IN_A_TURN - 1) await nextTurn(undefined, { signal: this.#ended });
      // Even a bad rule replaces the old one, or this router would differ from one that starts later.
      this.#delete(id);
      const reason = rule && this.#add(id, rule);
      if (reason) this.#refuse(id, "A rule was refused", { reason });
    }
    if (changes.length === 0) return;
    this.#count();
    this.#monitor.log("info", "The rules have changed", { changes: changes.length, rules: this.#set.size });
  }

  /** With no rules, every event would be dropped as matching none. It is likelier that they are not there yet. */
  require(): void {
    if (this.#set.size === 0) throw new Error(`There is no usable rule in ${this.#source.name}`);
  }

  match({ data, subject, sequence }: Event): Match {
    const { groupToken, unreadableSubject } = this.#settings;
    const group = groupToken && subject.split(".")[groupToken - 1];
    let subjects: string[];
    this.#failed = [];
    try {
      if (groupToken && !group) throw new Error(`The subject has no token ${groupToken} to name a group`);
      subjects = this.#matcher.match(data, group ? { group } : undefined);
    } catch (error) {
      const fields = { subject, sequence, reason: messageOf(error) };
      this.#monitor.warn("unreadable", "An event could not be matched", fields);
      if (error instanceof RecordError) return { subjects: [unreadableSubject], whyUnreadable: error.message };
      return { subjects: [], failure: messageOf(error) };
    }
    if (++this.#events % FAILURE_SPAN === 0) this.#failures.clear();
    if (this.#failures.size > 0) for (const matched of subjects) this.#failures.delete(matched);
    if (this.#failed.length === 0) return { subjects };
    const failures = this.#failed.slice(0, 20).map(([one, reason]) => `Rule "${this.#ids.get(one)}": ${reason}`);
    for (const [one, reason] of this.#failed) this.#noteFailure(one, reason, sequence, data.length);
    return { subjects, failure: failures.join("; ") };
  }

  #noteFailure(subject: string, reason: string, sequence: number, bytes: number): void {
    const id = this.#ids.get(subject)!;
    this.#monitor.metrics.rule_failures_total++;
    this.#monitor.warn(`group ${groupOf(id)}`, "A rule failed", { rule: id, sequence, reason });
    // Neither a publisher nor another rule of the group may get a sound rule switched off.
    if (bytes > this.#smallEventBytes || !/\bmaxSteps\b/.test(reason)) return;
    const count = (this.#failures.get(subject) ?? 0) + 1;
    this.#failures.set(subject, count);
    if (count !== this.#settings.maxRuleFailures) return;
    // Its work would slow every other rule, and its dead letters would fill their stream.
    this.#delete(id);
    this.#refuse(id, "A rule is switched off until it is put again", { sequence, failures: count, reason });
    this.#count();
  }

  /** Gives the reason if the rule cannot be used. */
  #add(id: string, rule: Rule | RouterError): string | undefined {
    const subject = subjectFor(this.#settings.routedPrefix, id);
    if (!subject || this.#ids.has(subject)) return "The id can have no subject of its own";
    if (rule instanceof RouterError) return rule.message;
    try {
      const { path, variables, timeZone, group = groupOf(id) } = rule;
      // Checking takes twice as long as adding, which lets only a missing variable, a zone or a SQL template pass.
      const mayFailLater = timeZone !== undefined || /\$[^\s.[]|datetime/.test(path);
      const [error] = mayFailLater ? problemsOf(rule, this.#set).errors : [];
      if (error) return error;
      this.#set.add(subject, path, { variables, timeZone, group });
    } catch (error) {
      return messageOf(error);
    }
    this.#ids.set(subject, id);
    return undefined;
  }

  #delete(id: string): void {
    this.#bad.delete(id);
    const subject = subjectFor(this.#settings.routedPrefix, id)!;
    if (this.#ids.get(subject) !== id) return;
    for (const collection of [this.#set, this.#ids, this.#failures]) collection.delete(subject);
  }

  #refuse(id: string, msg: string, fields: object): void {
    this.#bad.add(id);
    this.#monitor.log("error", msg, { rule: id, ...fields });
  }

  #count(): void {
    Object.assign(this.#monitor.metrics, { rules: this.#set.size, bad_rules: this.#bad.size });
  }
}
