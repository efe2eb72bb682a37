// `sqljsonpath/precompile`
import { isIdentifier } from "../../codegen/code.js";
import type { Path } from "../ast/nodes.js";
import { METHOD_NAMES, MODULE_METHODS } from "../plan/types.js";
import { clip, SqlJsonPathError, SqlJsonPathSyntaxError } from "../runtime/errors.js";
import { isObject } from "../runtime/items.js";
import { badOption, choice, optional, QUERY_OPTIONS, readOptions, type QueryOptions } from "../query/options.js";
import { Query } from "../query/query.js";
import type { CompileOptions } from "../statement/types.js";
import { declarationText, moduleText, type ModuleEntry } from "./module.js";
import { verify } from "./verify.js";

type ModuleMethod = (typeof MODULE_METHODS)[number];

export interface PrecompileOptions extends Pick<CompileOptions, "dialect" | "maxSteps" | "variables" | "timeZone"> {
  /** As for `compile`, except that a function cannot be written into a module. */
  readonly adapt?: boolean | undefined;
  /** An ES module, unless `"cjs"`. */
  readonly format?: "esm" | "cjs" | undefined;
  /** The statement's methods to keep; all of them unless given. Name `locate`, `update` or `remove` to have code for those too. */
  readonly methods?: readonly ModuleMethod[] | undefined;
}

export interface PrecompiledModule {
  readonly code: string;
  /** The module's TypeScript declarations. */
  readonly types: string;
}

const OPTIONS = {
  ...QUERY_OPTIONS,
  format: choice("esm", "cjs"),
  methods: optional<readonly ModuleMethod[]>(
    `a list of these: ${MODULE_METHODS.join(", ")}`,
    given => Array.isArray(given) && given.every(name => MODULE_METHODS.includes(name)),
  ),
};

function entryOf(name: string, path: string | Path, options: QueryOptions): ModuleEntry {
  try {
    // Assigning `__proto__` would not make a CommonJS export.
    if (!isIdentifier(name) || name === "__proto__") {
      throw new SqlJsonPathSyntaxError("42602", "An export name must be a JavaScript identifier");
    }
    return { name, query: new Query(path, options) };
  } catch (error) {
    if (error instanceof SqlJsonPathError) error.message = `Query ${JSON.stringify(clip(name))}: ${error.message}`;
    throw error;
  }
}

/** Compiles paths to a module that exports a statement for each, and needs no `new Function`. */
export function precompile(
  paths: Readonly<Record<string, string | Path>>,
  options: PrecompileOptions = {},
): PrecompiledModule {
  const { format = "esm", methods: wanted = METHOD_NAMES, ...checked } = readOptions(options, OPTIONS);
  if (!isObject(paths)) badOption("precompile takes an object of export names and paths");
  if (checked.regex) badOption("The regex option is a function, which cannot be written into a module");
  if (typeof checked.adapt === "function") badOption("The adapt option can be written into a module only as true");

  const queries = Object.entries(paths).map(([name, path]) => entryOf(name, path, checked));
  const methods = METHOD_NAMES.filter(name => wanted.includes(name));
  const locates = wanted.some(name => !methods.includes(name as never));
  const chosen = { format, methods, locates, adapts: checked.adapt === true };
  const code = moduleText(queries, chosen);
  verify(code, format);
  return { code, types: declarationText(queries, chosen) };
}
