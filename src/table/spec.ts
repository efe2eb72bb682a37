// Checks a table's spec, which may be any JSON, and compiles each of its paths.
import type { Path } from "../ast/nodes.js";
import { nearest } from "../ast/spelling.js";
import { typeOfItems } from "../plan/parts.js";
import type { Plan } from "../plan/types.js";
import { clip, SqlJsonPathError, SqlJsonPathLimitError } from "../runtime/errors.js";
import { isJsonObject, member, type JsonObject } from "../runtime/items.js";
import { optionOf } from "../runtime/settings.js";
import { badOption } from "../query/options.js";
import { existsCell, queryCell, rounding, valueCell, type Cell, type CellSpec } from "./cells.js";
import type { Find, TableCall, Paths } from "./paths.js";
import { SQL_TYPES } from "./returning.js";
import type { Behaviour, SqlTypes } from "./types.js";

/** A path whose items make rows: the table's own, or a nested one. */
export interface RowLevel {
  readonly plan: Plan;
  /** The items, or `null` after an error. */
  readonly list: Find;
  /** For a path that ends in `[*]`, what comes before that. If it is an array, its elements are the items, with no copy. */
  readonly array: Find | undefined;
  /** A column with no cell counts the items. */
  readonly columns: readonly { readonly name: string; readonly cell: Cell | undefined }[];
  readonly nested: readonly RowLevel[];
}

export function itemsOf({ array, list }: RowLevel, item: unknown, call: TableCall): readonly unknown[] {
  const found = array?.(item, call);
  return Array.isArray(found) ? found : ((list(item, call) as unknown[] | null) ?? []);
}

/** A row's item is JSON, so a date that its path computes reaches the columns as text. */
const asText =
  (list: Find): Find =>
  (item, call) =>
    (list(item, call) as Date[] | null)?.map(date => date.toJSON()) ?? null;

/** PostgreSQL's limit on the columns of a query. Here the nested paths count too. */
const MAX_COLUMNS = 1664;
const MAX_NESTING = 100;

/** The key that tells each kind of column, and the others that it may have. */
export const CLAUSES = {
  path: ["returning", "onEmpty", "onError"],
  query: ["wrapper", "onEmpty", "onError"],
  exists: ["onError"],
  nested: ["columns"],
  ordinality: [],
} as const;

type Kind = keyof typeof CLAUSES;
const KINDS = Object.keys(CLAUSES) as Kind[];

const listed = (names: readonly string[]): string => names.map(name => `"${name}"`).join(", ");

function choiceOf<const Choice extends string>(
  spec: JsonObject | undefined,
  name: string,
  choices: readonly Choice[],
): Choice | undefined {
  const given = optionOf(spec, name) as Choice | undefined;
  return given === undefined || choices.includes(given)
    ? given
    : badOption(`${name} must be one of ${listed(choices)}`);
}

function behaviourOf(spec: JsonObject | undefined, name: string, usual: Behaviour = "null"): Behaviour {
  const given = optionOf(spec, name) ?? usual;
  if (given === "null" || given === "error") return given;
  if (isJsonObject(given) && Object.keys(given).length === 1 && member(given, "default") !== undefined)
    return { default: given.default };
  return badOption(`${name} must be "null", "error" or { "default": value }`);
}

export function cellOf(
  paths: Paths,
  kind: "path" | "query" | "exists",
  path: unknown,
  spec: JsonObject | undefined,
  subject: string,
): Cell {
  const onError = behaviourOf(spec, "onError", kind === "exists" ? { default: false } : "null");
  const shared: CellSpec = { path: pathOf(path, kind), subject, onEmpty: behaviourOf(spec, "onEmpty"), onError };
  if (kind === "exists") return existsCell(paths, shared);
  if (kind === "query")
    return queryCell(paths, shared, choiceOf(spec, "wrapper", ["without", "conditional", "unconditional"]));
  return valueCell(paths, shared, choiceOf(spec, "returning", Object.keys(SQL_TYPES) as (keyof SqlTypes)[]));
}

const pathOf = (path: unknown, key: string): string | Path =>
  typeof path === "string" || isJsonObject(path)
    ? (path as string | Path)
    : badOption(`${key} must be a path, such as "$.id"`);

function kindOf(spec: JsonObject): Kind {
  const keys = Object.keys(spec).filter(key => spec[key] !== undefined);
  const [kind, another] = KINDS.filter(name => keys.includes(name));
  const allowed: readonly string[] = kind ? [kind, ...CLAUSES[kind]] : [...KINDS, ...Object.values(CLAUSES).flat()];
  const stray = another ? undefined : keys.find(key => !allowed.includes(key));
  if (stray !== undefined) {
    const meant = nearest(stray, allowed, 2);
    badOption(
      `It cannot have "${clip(stray)}". ${meant ? `Did you mean "${meant}"?` : `It may have ${listed([...new Set(allowed)])}`}`,
    );
  }
  return kind && !another ? kind : badOption(`It needs exactly one of ${listed(KINDS)}`);
}

/** Errors that name their column already. */
const named = new WeakSet<Error>();

function inColumn(subject: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    if (error instanceof SqlJsonPathError && !named.has(error)) {
      named.add(
        Object.assign(error, { message: `${subject}: ${error.message}`, reason: `${subject}: ${error.reason}` }),
      );
    }
    throw error;
  }
}

export class SpecReader {
  /** The columns so far, in order. */
  readonly names = new Set<string>();
  private size = 0;

  constructor(private readonly paths: Paths) {}

  level(path: unknown, specs: unknown, depth = 0, isUnderNumber = false): RowLevel {
    if (depth > MAX_NESTING)
      throw new SqlJsonPathLimitError("54001", `Paths can be nested at most ${MAX_NESTING} deep`);
    const plan = this.paths.plan(pathOf(path, depth > 0 ? "nested" : "path"), true);
    if (!isJsonObject(specs) || Object.keys(specs).length === 0)
      badOption('columns must be an object with at least one, such as { "id": "$.id" }');
    const type = typeOfItems(plan.items.head, plan.items.steps);
    const isNumber = isUnderNumber || type === "number";
    const [columns, nested] = [[] as RowLevel["columns"][number][], [] as RowLevel[]];

    for (const [name, given] of Object.entries(specs)) {
      const subject = `Column ${JSON.stringify(clip(name))}`;
      inColumn(subject, () => {
        if (++this.size > MAX_COLUMNS)
          throw new SqlJsonPathLimitError("54000", `A table can have at most ${MAX_COLUMNS} columns`);
        const spec = typeof given === "string" ? { query: given, wrapper: "conditional" } : given;
        if (!isJsonObject(spec)) badOption('It must be a path, or an object such as { "path": "$.id" }');
        const kind = kindOf(spec);
        if (kind === "nested")
          return void nested.push(this.level(spec.nested, member(spec, "columns"), depth + 1, isNumber));
        if (this.names.has(name)) throw new SqlJsonPathError("42712", "Another column has the same name");
        this.names.add(name);
        if (kind !== "ordinality") {
          const cell = cellOf(this.paths, kind, spec[kind], spec, subject);
          return void columns.push({ name, cell: isNumber && !member(spec, "returning") ? rounding(cell) : cell });
        }
        if (spec.ordinality !== true) badOption("ordinality must be true");
        if (columns.some(({ cell }) => !cell))
          throw new SqlJsonPathError("42601", "A path can have only one ordinality column");
        return void columns.push({ name, cell: undefined });
      });
    }
    const list = this.paths.method(plan, "list");
    if (type === "datetime") return { plan, list: asText(list), array: undefined, columns, nested };
    return { plan, list, array: this.paths.arrayOf(plan), columns, nested };
  }
}
