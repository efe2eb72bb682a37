#!/usr/bin/env node
import { connectTo, type Nats } from "../connection.js";
import { messageOf, RouterError } from "../errors.js";
import { startRouter } from "../index.js";
import { requestIn, type Request } from "./flags.js";
import { resend } from "./resend.js";
import { check, list, put, remove } from "./rules.js";

/** Each command, with the least and most words that it takes. With `--rules`, the first two take none. */
const COMMANDS = new Map([
  ["put", { run: put, least: 2, most: 2 }],
  ["check", { run: check, least: 0, most: 1 }],
  ["list", { run: list, least: 0, most: 1 }],
  ["remove", { run: remove, least: 1, most: Infinity }],
  ["resend", { run: resend, least: 0, most: 0 }],
]);

async function route({ settings, nats }: Request): Promise<void> {
  const stopping = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stopping.abort());
  try {
    await (
      await startRouter({ ...settings, nats, signal: stopping.signal })
    ).closed;
  } catch (error) {
    if (error === stopping.signal.reason) return;
    console.log(JSON.stringify({ time: new Date(), level: "error", msg: "Cannot run", reason: messageOf(error) }));
    process.exitCode = 1;
  }
}

async function main(request: Request): Promise<void> {
  const { settings, text } = request;
  const [name = "run", ...words] = request.words;
  if (text) return console.log(text);
  if (name === "run" && words.length === 0) return route(request);
  const command = COMMANDS.get(name);
  if (!command && name !== "run") throw new RouterError(`There is no command ${JSON.stringify(name)}. See --help`);
  if (settings.rules && (name === "list" || name === "remove"))
    throw new RouterError(`${name} works on the bucket, so it takes no --rules`);
  const { least, most } = command && !settings.rules ? command : { least: 0, most: 0 };
  if (!command || words.length < least || words.length > most)
    throw new RouterError(`Too ${words.length < least ? "few" : "many"} arguments for ${name}. See --help`);

  let nats: Nats | undefined;
  const connect = async (): Promise<Nats> =>
    (nats = await connectTo(request.nats, settings).catch((error: Error) => {
      throw error instanceof RouterError ? error : new Error(`Cannot connect to NATS: ${error.message}`);
    }));
  await command.run(words, settings, connect).finally(() => nats?.connection.close());
}

try {
  await main(requestIn(process.argv.slice(2)));
} catch (error) {
  console.error(`sqljsonpath-router: ${messageOf(error)}`);
  process.exitCode = 1;
}
