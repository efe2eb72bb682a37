// The small files that the command line reads whole: a path, queries, rules.
import { readFile } from "node:fs/promises";
import { explainJsonError } from "../json/errors.js";
import { parseExact } from "../json/parse.js";
import { eachToken } from "../json/tokens.js";
import { concat } from "../records/bytes.js";
import { decode } from "../records/decode.js";
import { NOT_UNICODE, StreamFault } from "../records/errors.js";
import { isJsonObject } from "../runtime/items.js";
import { Failure, within } from "./failure.js";

export const readText = (file: string): Promise<string> =>
  within(file, async () => {
    const bytes = await readFile(file);
    const chunks: Uint8Array[] = [];
    try {
      for await (const chunk of decode([bytes])) chunks.push(chunk);
      return new TextDecoder("utf-8", { fatal: true }).decode(concat(chunks));
    } catch (error) {
      throw new Failure(error instanceof StreamFault ? error.message : NOT_UNICODE);
    }
  });

export function parseJson(text: string, place: string): unknown {
  try {
    return parseExact(text);
  } catch (error) {
    const { reason, line } = explainJsonError(text, error as Error);
    throw new Failure(`${place}${text.includes("\n") ? `:${line}` : ""}: Invalid JSON: ${reason}`);
  }
}

export interface Entry {
  readonly name: string;
  readonly value: unknown;
  /** `file:line`, for messages. */
  readonly place: string;
}

/** The members of a JSON object in the order written. `JSON.parse` alone would reorder some, and drop a repeated one. */
export function entriesOf(text: string, file: string, object = parseJson(text, file)): Entry[] {
  if (!isJsonObject(object))
    throw new Failure(`${file}: Expected an object of names and paths, such as { "big": "$.size > 9" }`);
  const entries = new Map<string, Entry>();
  let [depth, line, lastString] = [0, 1, ""];
  eachToken(text, /[{}[\]:\n]/, (start, end) => {
    const token = text.slice(start, end);
    if (token === "\n") line++;
    else if (token.length > 1) lastString = token;
    else if (token !== ":") depth += "{[".includes(token) ? 1 : -1;
    else if (depth === 1) {
      const name = JSON.parse(lastString) as string;
      if (entries.has(name)) throw new Failure(`${file}:${line}: ${lastString} is defined twice`);
      entries.set(name, { name, value: object[name], place: `${file}:${line}` });
    }
  });
  return [...entries.values()];
}
