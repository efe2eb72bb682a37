import { existsSync } from "node:fs";
import { parseArgs, type ParseArgsConfig } from "node:util";
import type { CompileOptions } from "../statement/types.js";
import { Failure } from "./failure.js";
import { readText } from "./files.js";
import type { COMPILE_OPTIONS, Flag, Flags } from "./flags.js";
import { flagMeant } from "./slips.js";

type FlagValue<F extends Flag> = F extends { choices: readonly (infer Choice)[] }
  ? Choice | undefined
  : F extends { multiple: true }
    ? string[] | undefined
    : F extends { value: string }
      ? string | undefined
      : boolean;

export type FlagValues<T extends Flags> = { readonly [Name in keyof T]: FlagValue<T[Name]> };

interface Parsed<T extends Flags> {
  readonly values: FlagValues<T>;
  readonly positionals: string[];
  /** The flags as they were written, such as `-c`. */
  readonly spellings: readonly string[];
}

export const usage = (problem: string): Failure => new Failure(`${problem}\nTry sqljsonpath --help`);

export function oneOf<const T extends string>(flag: string, value: string, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw usage(`--${flag} takes ${choices.join(" or ")}, not "${value}"`);
}

const optionFor = ({ value, short, multiple }: Flag): NonNullable<ParseArgsConfig["options"]>[string] => ({
  ...(value ? { type: "string", multiple: multiple === true } : { type: "boolean", default: false }),
  ...(short && { short }),
});

function unknownFlag(argument: string, flags: Flags): Failure {
  const [written = ""] = argument.split("=");
  if (/^-[$(\d]/.test(argument))
    return usage(`Unknown option '${written}'; put -- before a path that starts with a minus`);
  const meant = flagMeant(written, flags);
  return usage(`Unknown option '${written}'${meant ? `. Did you mean ${meant}?` : ""}`);
}

export function parseArguments<const T extends Flags>(given: readonly string[], flags: T): Parsed<T> {
  // Node takes `--time-zone -08:00` for a forgotten value.
  const args = given.flatMap((arg, i) =>
    arg === "--time-zone" && i + 1 < given.length
      ? `${arg}=${given[i + 1]}`
      : given[i - 1] === "--time-zone"
        ? []
        : arg,
  );
  const options = Object.fromEntries(Object.entries(flags).map(([name, flag]) => [name, optionFor(flag)]));
  const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const used = tokens.filter(token => token.kind === "option");
  for (const { name, index, value } of used) {
    const argument = args[index]!;
    // `-filter` would be `-f ilter`.
    const lacksDash = /^-\w\w/.test(argument) && Object.hasOwn(flags, argument.slice(1).split("=")[0]!);
    if (!Object.hasOwn(flags, name) || (lacksDash && !(value && existsSync(value)))) throw unknownFlag(argument, flags);
    const { choices } = flags[name]!;
    if (choices && value !== undefined) oneOf(name, value, choices);
  }
  try {
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    return { values: values as FlagValues<T>, positionals, spellings: used.map(({ rawName }) => rawName) };
  } catch (error) {
    throw usage((error as Error).message.replace(/\.\s[^]*/, ""));
  }
}

/** A positive whole number, perhaps with K or M for a power of 1024. */
export function amount(flag: string, value: string | undefined): number | undefined {
  if (value === undefined) return undefined;
  const [, digits, unit = ""] = /^(\d+)([KM]?)$/.exec(value.toUpperCase()) ?? [];
  if (!Number(digits)) throw usage(`--${flag} takes a whole number above zero, perhaps with K or M, not "${value}"`);
  return Number(digits) * 1024 ** ["", "K", "M"].indexOf(unit);
}

export const compileOptions = (
  flags: FlagValues<typeof COMPILE_OPTIONS>,
): Pick<CompileOptions, "dialect" | "maxSteps"> => ({
  dialect: flags.dialect,
  maxSteps: amount("max-steps", flags["max-steps"]),
});

/** The path, from its file or else taken off the front of `positionals`. */
export async function takePath(file: string | undefined, positionals: string[], encoding?: string): Promise<string> {
  const path = file === undefined ? positionals.shift() : await readText(file, encoding);
  if (path === undefined) throw usage("A path is needed, such as '$.name'");
  return path;
}
