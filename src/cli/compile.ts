// `sqljsonpath compile QUERIES -o MODULE`
import { mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { MODULE_METHODS } from "../plan/types.js";
import { precompile } from "../precompile/index.js";
import { SqlJsonPathError } from "../runtime/errors.js";
import { compileOptions, oneOf, parseArguments, usage } from "./arguments.js";
import { Failure, warn, within } from "./failure.js";
import { JsonFile, readText, schemaIn, type Entry } from "./files.js";
import { COMMANDS } from "./flags.js";
import { write } from "./terminal.js";

/** Both files are written in full before either takes the place of an earlier one. */
async function replaceFiles(files: readonly (readonly [string, string])[]): Promise<void> {
  const draftOf = (file: string): string => `${file}.${process.pid}.tmp`;
  try {
    for (const [file, text] of files) {
      await within(file, () => mkdir(dirname(file), { recursive: true }).then(() => writeFile(draftOf(file), text)));
    }
    for (const [file] of files) await within(file, () => rename(draftOf(file), file));
  } finally {
    for (const [file] of files) await rm(draftOf(file), { force: true }).catch(() => {});
  }
}

async function isStale([file, text]: readonly [string, string]): Promise<boolean> {
  // Git may have checked the file out with other line endings.
  const current = await readFile(file, "utf8").catch(() => "");
  const stale = current.replaceAll("\r\n", "\n") !== text;
  if (stale) warn(`${file} is stale; run the same command without --check`);
  return stale;
}

function precompileEntries(
  entries: readonly Entry[],
  options: Parameters<typeof precompile>[1],
): ReturnType<typeof precompile> {
  const paths = (list: readonly Entry[]): Record<string, string> =>
    Object.fromEntries(list.map(({ name, value }) => [name, value as string]));
  try {
    return precompile(paths(entries), options);
  } catch (whole) {
    // Trying them one at a time finds the line of the first that is wrong.
    for (const entry of entries) {
      try {
        precompile(paths([entry]), options);
      } catch (error) {
        if (!(error instanceof SqlJsonPathError)) break;
        const position = error.span.end > 0 ? `\n  at character ${error.span.start + 1} of the path` : "";
        throw new Failure(`${entry.place}: ${error.message}${position}`);
      }
    }
    throw whole;
  }
}

export async function compileQueries(args: readonly string[]): Promise<number> {
  const { values: flags, positionals } = parseArguments(args, COMMANDS.compile);
  const [input, extra] = positionals;
  const { output } = flags;
  if (input === undefined || extra !== undefined) throw usage("compile takes one JSON file of names and paths");
  if (output === undefined ? flags.check : !/\.[cm]?js$/.test(output))
    throw usage("-o must name a .js, .mjs or .cjs file");

  const { code, types } = precompileEntries(new JsonFile({ file: input, text: await readText(input) }).entries(), {
    ...compileOptions(flags),
    schema: await schemaIn(flags.schema),
    format: flags.format ?? (output?.endsWith(".cjs") ? "cjs" : "esm"),
    methods: flags.methods?.split(",").map(name => oneOf("methods", name.trim(), MODULE_METHODS)),
  });
  if (output === undefined) return write(code).then(() => 0);
  const files = [[output, code] as const, [output.replace(/\.([cm]?)js$/, ".d.$1ts"), types] as const];
  if (flags.check) return (await Promise.all(files.map(isStale))).includes(true) ? 1 : 0;
  await replaceFiles(files);
  return 0;
}
