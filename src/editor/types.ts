// What the schema says of the paths that an editor asks about.
import type { DialectName } from "../ast/dialects.js";
import { SIGNATURES, type Functions } from "../ast/methods.js";
import type { MethodName } from "../ast/nodes.js";
import { stringify } from "../json/stringify.js";
import { optional, QUERY_OPTIONS, readOptions } from "../query/options.js";
import { Query } from "../query/query.js";
import { clip, SqlJsonPathError, SqlJsonPathLimitError } from "../runtime/errors.js";
import { Checker } from "../schema/checker.js";
import { SchemaReader, schemaOption, type Schema } from "../schema/reader.js";
import { ANYTHING, ofKind, union, type Kind, type Shapes } from "../schema/shapes.js";
import { kindsOf } from "../schema/wording.js";

export interface EditorOptions {
  /** What the documents look like. Without it, no members or values are offered. */
  readonly schema?: Schema | undefined;
  /** The variables that a path may use: an object of their values, or just their names. */
  readonly variables?: object | readonly string[] | undefined;
  readonly dialect?: DialectName | undefined;
  readonly functions?: Functions | undefined;
}

const OPTIONS = {
  dialect: QUERY_OPTIONS.dialect,
  functions: QUERY_OPTIONS.functions,
  schema: schemaOption,
  variables: optional<object>("an object, or a list of names", given => typeof given === "object" && given !== null),
};

/** A method with the arguments that it needs, ready to be filled in. */
export function callText(name: MethodName): string {
  const needed = SIGNATURES[name].filter(parameter => !parameter.endsWith("?"));
  return `${name}(${needed.map(parameter => (parameter === "string" ? '""' : parameter === "unit" ? '"s"' : "1")).join(", ")})`;
}

/** The types for one request, which shares one limit on work. */
export class Types {
  readonly dialect: DialectName;
  readonly functions: Functions | undefined;
  readonly variableNames: readonly string[];
  private readonly variables: object | undefined;
  private readonly schema: SchemaReader;
  private readonly root: Shapes;

  constructor(given: EditorOptions | undefined) {
    const { dialect, functions, schema, variables = {} } = readOptions(given, OPTIONS);
    this.dialect = dialect.name;
    this.functions = functions;
    this.variableNames = Array.isArray(variables) ? variables.map(String) : Object.keys(variables);
    this.variables = Array.isArray(variables) ? undefined : variables;
    this.schema = schema ?? new SchemaReader([true]);
    this.root = this.schema.begin();
  }

  /** `undefined` if the path is not valid. */
  private infer(path: string, root: Shapes): Shapes | undefined {
    let query: Query;
    try {
      query = new Query(path, readOptions({ dialect: this.dialect, functions: this.functions }, QUERY_OPTIONS));
    } catch (error) {
      if (error instanceof SqlJsonPathError && !(error instanceof SqlJsonPathLimitError)) return undefined;
      throw error;
    }
    return new Checker(root, this.schema.work, this.variables, () => {}).check(query.unoptimised());
  }

  /** The shapes of a chain's items, which are anything if the chain is not known. */
  of(mode: string, chain: string): Shapes {
    return (chain && this.infer(mode + chain, this.root)) || ANYTHING;
  }

  /** What an accessor makes of these shapes. There are none if it does not fit them, or the dialect lacks it. */
  after(shapes: Shapes, mode: string, accessor: string): Shapes {
    return this.infer(`${mode}$${accessor}`, shapes) ?? [];
  }

  /** What a member's name or a comparison is applied to. */
  opened(shapes: Shapes, mode: string): Shapes {
    return mode ? shapes : this.after(shapes, mode, "[*]");
  }
}

const MAX_VALUES_SHOWN = 4;

function kindText(kind: Kind, shapes: Shapes, depth: number): string {
  if (kind === "array") {
    const elements = depth < 2 ? union(shapes.map(shape => shape.element())) : [];
    const inner = elements.length > 0 ? typeText(elements, depth + 1) : "any";
    return inner === "any" ? "array" : `array of ${inner.includes("|") ? `(${inner})` : inner}`;
  }
  const values = [...new Set(shapes.flatMap(shape => shape.values ?? []))];
  if (shapes.every(shape => shape.values) && values.length <= MAX_VALUES_SHOWN)
    return values.map(value => clip(stringify(value), 30)).join(" | ");
  const [format, another] = new Set(shapes.map(shape => shape.format));
  return kind === "datetime" ? "date" : kind === "string" && format && !another ? `string (${clip(format, 30)})` : kind;
}

/** Such as `array of string | null`. */
export function typeText(shapes: Shapes, depth = 0): string {
  const kinds = kindsOf(shapes).sort((a, b) => Number(a === "null") - Number(b === "null"));
  if (kinds.length >= ANYTHING.length - 1) return "any";
  return kinds.map(kind => kindText(kind, ofKind(shapes, kind), depth)).join(" | ");
}

/** The type, and what the schema says about it. */
export function describe(shapes: Shapes): string {
  const description = shapes.find(shape => shape.description)?.description;
  return typeText(shapes) + (description ? `: ${clip(description.replace(/\s+/g, " "), 100)}` : "");
}
