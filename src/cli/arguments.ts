import { parseArgs, type ParseArgsConfig } from "node:util";
import type { CompileOptions } from "../statement/types.js";
import { Failure } from "./failure.js";
import { readText } from "./files.js";

type Options = NonNullable<ParseArgsConfig["options"]>;
type Parsed<T extends Options> = ReturnType<typeof parseArgs<{ options: T; allowPositionals: true }>>;

export const usage = (problem: string): Failure => new Failure(`${problem}\nTry sqljsonpath --help`);

export function parseArguments<const T extends Options>(args: readonly string[], options: T): Parsed<T> {
  // Node takes `--time-zone -08:00` for a forgotten value.
  const joined = args.flatMap((arg, i) =>
    arg === "--time-zone" && i + 1 < args.length ? `${arg}=${args[i + 1]}` : args[i - 1] === "--time-zone" ? [] : arg,
  );
  try {
    return parseArgs({ args: joined, options, allowPositionals: true });
  } catch (error) {
    const hint = args.some(arg => /^-[$(\d]/.test(arg)) ? "; put -- before a path that starts with a minus" : "";
    throw usage((error as Error).message.replace(/\.\s[^]*/, "") + hint);
  }
}

export function oneOf<const T extends string>(
  flag: string,
  value: string | undefined,
  choices: readonly T[],
): T | undefined {
  if (value === undefined || choices.includes(value as T)) return value as T | undefined;
  throw usage(`--${flag} takes ${choices.join(" or ")}, not "${value}"`);
}

/** A positive whole number, perhaps with K or M for a power of 1024. */
export function amount(flag: string, value: string | undefined): number | undefined {
  if (value === undefined) return undefined;
  const [, digits, unit = ""] = /^(\d+)([KM]?)$/.exec(value.toUpperCase()) ?? [];
  if (!Number(digits)) throw usage(`--${flag} takes a whole number above zero, perhaps with K or M, not "${value}"`);
  return Number(digits) * 1024 ** ["", "K", "M"].indexOf(unit);
}

export const COMPILE_FLAGS = { dialect: { type: "string" }, "max-steps": { type: "string" } } as const;
export const PATH_FLAGS = { ...COMPILE_FLAGS, "from-file": { type: "string", short: "f" } } as const;

export const compileOptions = (
  flags: Parsed<typeof COMPILE_FLAGS>["values"],
): Pick<CompileOptions, "dialect" | "maxSteps"> => ({
  dialect: oneOf("dialect", flags.dialect, ["js", "postgres"]),
  maxSteps: amount("max-steps", flags["max-steps"]),
});

/** The path, from its file or else taken off the front of `positionals`. */
export async function takePath(file: string | undefined, positionals: string[]): Promise<string> {
  const path = file === undefined ? positionals.shift() : await readText(file);
  if (path === undefined) throw usage("A path is needed, such as '$.name'");
  return path;
}
