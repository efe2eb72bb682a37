// Rules in a file, in either form that the `sqljsonpath` command takes.
import { readFile, stat } from "node:fs/promises";
import { isDeepStrictEqual } from "node:util";
import { visit } from "jsonc-parser";
import { RuleSet, type StoredRuleSet } from "sqljsonpath";
import { readRecords, stringify } from "sqljsonpath/records";
import { messageOf, RouterError } from "../errors.js";
import type { Monitor } from "../monitor.js";
import type { Settings } from "../options.js";
import type { Change, RuleSource } from "./live.js";
import { isObject, ruleOf, ruleOptions, type Entry } from "./rule.js";

function storedEntries(json: StoredRuleSet, settings: Settings): Entry[] {
  const nameOf = (id: unknown): string => (typeof id === "string" ? id : stringify(id));
  const bad: Entry[] = [];
  const onLoadError = (error: Error, id: unknown): number => bad.push([nameOf(id), new RouterError(error.message)]);
  const set = RuleSet.from(json, { ...(ruleOptions(settings) as object), onLoadError });
  return [...Array.from(set, ([id, rule]): Entry => [nameOf(id), rule]), ...bad];
}

/** The names as they are written. The parsed object has only the last of a repeated one. */
function namesIn(bytes: Buffer): string[] {
  const names: string[] = [];
  visit(bytes.toString(), {
    onObjectProperty: (name, _offset, _length, _line, _column, path) => void (path().length === 0 && names.push(name)),
  });
  return names;
}

function repeatedIn(names: readonly string[]): Set<string> {
  const seen = new Set<string>();
  return new Set(names.filter(name => seen.has(name) || !seen.add(name)));
}

export async function readRuleFile(file: string, settings: Settings): Promise<Map<string, Entry[1]>> {
  try {
    const [bytes, values] = [await readFile(file), [] as unknown[]];
    for await (const value of readRecords(bytes, { relaxed: true })) values.push(value);
    const [json] = values;
    if (values.length !== 1 || !isObject(json))
      throw new Error('Expected one object of ids and paths, such as { "big": "$.size > 9" }');
    const isStored = Array.isArray(json.rules);
    const entries = isStored
      ? storedEntries(json as unknown as StoredRuleSet, settings)
      : Object.entries(json).map(([id, value]): Entry => [id, ruleOf(value)]);
    const rules = new Map(entries);
    for (const id of repeatedIn(isStored ? entries.map(([id]) => id) : namesIn(bytes)))
      rules.set(id, new RouterError("The file has this id twice"));
    return rules;
  } catch (error) {
    throw new RouterError(`${file}: ${messageOf(error)}`);
  }
}

/** Reads the file again whenever it changes. */
export class FileSource implements RuleSource {
  readonly name: string;
  readonly #file: string;
  readonly #settings: Settings;
  readonly #monitor: Monitor;
  #rules = new Map<string, Entry[1]>();
  #version: string | undefined;

  constructor(file: string, settings: Settings, monitor: Monitor) {
    [this.name, this.#file, this.#settings, this.#monitor] = [`the file ${file}`, file, settings, monitor];
  }

  async changes(): Promise<Change[]> {
    const version = await stat(this.#file).then(({ ino, size, ctimeMs }) => `${ino} ${size} ${ctimeMs}`, messageOf);
    if (version === this.#version) return [];
    const before = this.#rules;
    try {
      this.#rules = await readRuleFile(this.#file, this.#settings);
    } catch (error) {
      if (this.#version === undefined) throw error;
      this.#monitor.log("error", "The rules stay as they were", { reason: messageOf(error) });
    }
    this.#version = version;
    return [
      ...[...before.keys()].filter(id => !this.#rules.has(id)).map((id): Change => [id, undefined]),
      ...[...this.#rules].filter(([id, rule]) => !isDeepStrictEqual(rule, before.get(id))),
    ];
  }
}
