// `sqljsonpath schema [FILE...]`
import { createReadStream } from "node:fs";
import { readRecords, RecordError } from "../records/index.js";
import { Sampler } from "../schema/schema-of.js";
import { parseArguments } from "./arguments.js";
import { Failure, warn, within } from "./failure.js";
import { COMMANDS } from "./flags.js";
import { inputOptions } from "./request.js";
import { write } from "./terminal.js";

export async function printSchema(args: readonly string[]): Promise<number> {
  const { values: flags, positionals } = parseArguments(args, COMMANDS.schema);
  const sampler = new Sampler();
  let skipped = 0;
  const options = { ...inputOptions(flags), onError: flags["on-error"] === "skip" ? () => skipped++ : undefined };
  for (const file of positionals.length > 0 ? positionals : ["-"]) {
    const name = file === "-" ? "(standard input)" : file;
    const error = await within(name, async () => {
      try {
        for await (const record of readRecords(file === "-" ? process.stdin : createReadStream(file), options))
          sampler.add(record);
      } catch (error) {
        if (error instanceof RecordError) return error;
        throw error;
      }
      return undefined;
    });
    if (error) throw new Failure(`${name}:${error.line}: ${error.reason}`);
  }
  await write(`${JSON.stringify(sampler.toSchema(), null, 2)}\n`);
  if (skipped > 0) warn(`skipped ${skipped} ${skipped === 1 ? "record" : "records"}`);
  return 0;
}
