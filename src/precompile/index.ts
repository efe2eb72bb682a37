// `sqljsonpath/precompile`
import { isIdentifier } from "../../codegen/code.js";
import type { Path } from "../ast/nodes.js";
import { schemaWarnings } from "../lint/index.js";
import { METHOD_NAMES, MODULE_METHODS } from "../plan/types.js";
import { clip, SqlJsonPathError, SqlJsonPathSyntaxError } from "../runtime/errors.js";
import { isObject } from "../runtime/items.js";
import { badOption, choice, optional, QUERY_OPTIONS, readOptions, type QueryOptions } from "../query/options.js";
import { Query } from "../query/query.js";
import { schemaOption, type Schema, type SchemaReader } from "../schema/reader.js";
import type { CompileOptions } from "../statement/types.js";
import { declarationText, moduleText, type ModuleEntry } from "./module.js";
import { verify } from "./verify.js";

type ModuleMethod = (typeof MODULE_METHODS)[number];

export interface PrecompileOptions extends Pick<CompileOptions, "dialect" | "maxSteps" | "variables" | "timeZone"> {
  /** As for `compile`, except that a function cannot be written into a module. */
  readonly adapt?: boolean | undefined;
  /** What the documents look like. A path with a member, a type or a value that they cannot have is then an error. */
  readonly schema?: Schema | undefined;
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
  schema: schemaOption,
  format: choice("esm", "cjs"),
  methods: optional<readonly ModuleMethod[]>(
    `a list of these: ${MODULE_METHODS.join(", ")}`,
    given => Array.isArray(given) && given.every(name => MODULE_METHODS.includes(name)),
  ),
};

/** PostgreSQL's codes for an unknown column, a wrong type, and a value that is not in an enum. */
const SCHEMA_ERRORS = { "unknown-member": "42703", "type-mismatch": "42804", "impossible-value": "22P02" };

function fitting(query: Query, schema: SchemaReader | undefined): Query {
  const [warning] = schema ? schemaWarnings(query, schema) : [];
  if (!warning) return query;
  const { code, message, span } = warning;
  throw new SqlJsonPathSyntaxError(SCHEMA_ERRORS[code], `${message} [${code}]`, { source: query.source, ...span });
}

function entryOf(
  name: string,
  path: string | Path,
  options: QueryOptions,
  schema: SchemaReader | undefined,
): ModuleEntry {
  try {
    // Assigning `__proto__` would not make a CommonJS export.
    if (!isIdentifier(name) || name === "__proto__") {
      throw new SqlJsonPathSyntaxError("42602", "An export name must be a JavaScript identifier");
    }
    return { name, query: fitting(new Query(path, options), schema) };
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
  const { format = "esm", methods: wanted = METHOD_NAMES, schema, ...checked } = readOptions(options, OPTIONS);
  if (!isObject(paths)) badOption("precompile takes an object of export names and paths");
  if (checked.regex) badOption("The regex option is a function, which cannot be written into a module");
  if (checked.functions)
    badOption("The functions option cannot be written into a module. Compile such a path at run time");
  if (typeof checked.adapt === "function") badOption("The adapt option can be written into a module only as true");

  const queries = Object.entries(paths).map(([name, path]) => entryOf(name, path, checked, schema));
  const methods = METHOD_NAMES.filter(name => wanted.includes(name));
  const locates = wanted.some(name => !methods.includes(name as never));
  const chosen = { format, methods, locates, adapts: checked.adapt === true };
  const code = moduleText(queries, chosen);
  verify(code, format);
  return { code, types: declarationText(queries, chosen) };
}
