#!/usr/bin/env node
import { createRequire } from "node:module";
import { SqlJsonPathError } from "../runtime/errors.js";
import { Failure, warn } from "./failure.js";
import { HELP } from "./help.js";
import { exitOnWriteError, write } from "./terminal.js";

async function main(args: readonly string[]): Promise<number> {
  const flags = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  if (flags.includes("--help") || flags.includes("-h")) return write(HELP).then(() => 0);
  if (flags.includes("--version") || flags.includes("-V")) {
    const { version } = createRequire(import.meta.url)("sqljsonpath/package.json") as { version: string };
    return write(`${version}\n`).then(() => 0);
  }
  // Loaded on demand, so that a query does not wait for the precompiler.
  if (args[0] === "explain") return (await import("./explain.js")).explain(args.slice(1));
  if (args[0] === "compile") return (await import("./compile.js")).compileQueries(args.slice(1));
  if (args[0] === "schema") return (await import("./schema.js")).printSchema(args.slice(1));
  if (args[0] === "completion") return (await import("./completion.js")).completion(args.slice(1));
  return (await import("./query.js")).query(args);
}

exitOnWriteError();
const status = await main(process.argv.slice(2)).catch((error: Error) => {
  warn(error instanceof Failure || error instanceof SqlJsonPathError ? error.message : String(error.stack));
  return 2;
});
// Workers, or an open standard input, would keep the process alive.
process.stderr.write("", () => process.exit(status));
