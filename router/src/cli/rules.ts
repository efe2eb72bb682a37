// The commands that put, check, list and remove rules.
import { isDeepStrictEqual } from "node:util";
import { RuleSet } from "sqljsonpath";
import { stringify } from "sqljsonpath/records";
import type { Nats } from "../connection.js";
import { RouterError } from "../errors.js";
import type { Settings } from "../options.js";
import { BucketSource } from "../rules/bucket.js";
import { readRuleFile } from "../rules/file.js";
import { groupOf, problemsOf, ruleIn, ruleOptions, type Entry, type Rule } from "../rules/rule.js";
import { ensureBucket, findStream } from "../streams.js";
import { isSubject, subjectFor } from "../subjects.js";

const PARALLEL_WRITES = 200;

const counted = (count: number): string => `${count} ${count === 1 ? "rule" : "rules"}`;

const jsonOf = ({ path, variables = {}, timeZone }: Rule): string =>
  stringify(Object.keys(variables).length > 0 || timeZone ? { path, variables, ...(timeZone && { timeZone }) } : path);

const isKey = (id: string): boolean => /^[-/=.\w]+$/.test(id) && isSubject(id);

/** What a file can hold, but a bucket cannot. */
function unfitForBucket(id: string, rule: Rule): string | undefined {
  if (!isKey(id)) return "An id in a bucket has only letters, digits and - _ / =, with single dots between its parts";
  if (rule.group !== undefined && rule.group !== groupOf(id)) return "The id must start with the group and a dot";
  const again = ruleIn(jsonOf(rule));
  const isSame = !(again instanceof RouterError) && isDeepStrictEqual({ ...again.variables }, { ...rule.variables });
  return isSame ? undefined : "A variable in a bucket must be JSON";
}

/** Prints what is wrong with each rule, and throws if any cannot be used. */
function checkAll(entries: readonly Entry[], settings: Settings, isForBucket: boolean): void {
  const set = new RuleSet(ruleOptions(settings));
  const taken = new Set<string | undefined>([undefined]);
  const bad = entries.filter(([id, rule]) => {
    const { errors, warnings } = problemsOf(rule, set);
    const subject = subjectFor(settings.routedPrefix, id);
    const unfit = isForBucket && errors.length === 0 && unfitForBucket(id, rule as Rule);
    if (unfit || taken.has(subject)) errors.push(unfit || "The id can have no subject of its own");
    taken.add(subject);
    for (const text of errors) console.error(`${JSON.stringify(id)}: error: ${text}`);
    for (const text of warnings) console.error(`${JSON.stringify(id)}: warning: ${text}`);
    return errors.length > 0;
  });
  if (bad.length > 0)
    throw new RouterError(
      `${bad.length} of ${counted(entries.length)} cannot be used${isForBucket ? ", so none was put" : ""}`,
    );
}

async function requireBucket(nats: Nats): Promise<void> {
  const { bucket } = nats.settings;
  if (!(await findStream(nats, `KV_${bucket}`))) throw new RouterError(`There is no bucket ${bucket}`);
}

async function storedRules(nats: Nats): Promise<Entry[]> {
  await requireBucket(nats);
  return (await new BucketSource(nats).changes()).filter((change): change is Entry => change[1] !== undefined);
}

export async function put(
  [id, text]: readonly string[],
  settings: Settings,
  connect: () => Promise<Nats>,
): Promise<void> {
  const entries: Entry[] = settings.rules
    ? [...(await readRuleFile(settings.rules, settings))]
    : [[id!, ruleIn(text!)]];
  checkAll(entries, settings, true);
  const bucket = await ensureBucket(await connect(), settings.bucket);
  for (let done = 0; done < entries.length; done += PARALLEL_WRITES) {
    const puts = entries.slice(done, done + PARALLEL_WRITES).map(([id, rule]) =>
      bucket.put(id, jsonOf(rule as Rule)).catch((error: Error) => {
        throw new RouterError(`${JSON.stringify(id)} was not put, and others may be missing: ${error.message}`);
      }),
    );
    await Promise.all(puts);
  }
  console.log(`Put ${counted(entries.length)}`);
}

export async function check(
  [text]: readonly string[],
  settings: Settings,
  connect: () => Promise<Nats>,
): Promise<void> {
  let entries: Entry[];
  if (settings.rules) entries = [...(await readRuleFile(settings.rules, settings))];
  else entries = text === undefined ? await storedRules(await connect()) : [["rule", ruleIn(text)]];
  checkAll(entries, settings, false);
  console.log(`No errors in ${counted(entries.length)}`);
}

export async function list([group]: readonly string[], _: Settings, connect: () => Promise<Nats>): Promise<void> {
  const lines = (await storedRules(await connect())).flatMap(([id, rule]) => {
    if (group !== undefined && groupOf(id) !== group) return [];
    if (!(rule instanceof RouterError)) return [`\n  ${JSON.stringify(id)}: ${jsonOf(rule)}`];
    console.error(`${JSON.stringify(id)} is left out: ${rule.message}`);
    return [];
  });
  console.log(`{${lines.join(",")}\n}`);
}

export async function remove(ids: readonly string[], settings: Settings, connect: () => Promise<Nats>): Promise<void> {
  const nats = await connect();
  await requireBucket(nats);
  const [bucket, unique] = [await ensureBucket(nats, settings.bucket), new Set(ids)];
  for (const id of unique) {
    const entry = isKey(id) ? await bucket.get(id) : undefined;
    if (entry?.operation !== "PUT")
      throw new RouterError(`There is no rule ${JSON.stringify(id)}, so none was removed`);
  }
  for (const id of unique) await bucket.delete(id);
  console.log(`Removed ${counted(unique.size)}`);
}
