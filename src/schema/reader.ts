// Reads a JSON Schema as shapes. Each part is read when it is first asked for, so a schema may be recursive.
import { badOption } from "../query/options.js";
import { SqlJsonPathLimitError } from "../runtime/errors.js";
import { isObject, member, type JsonObject } from "../runtime/items.js";
import { optionOf } from "../runtime/settings.js";
import { Expander, type Alternative, type Subschema } from "./alternatives.js";
import {
  ANYTHING,
  descendantsOf,
  KINDS,
  Shape,
  shapesOfValues,
  union,
  Work,
  type Kind,
  type Shapes,
} from "./shapes.js";

/** A JSON Schema, or an object that offers Standard JSON Schema, as one from Zod 4 does. */
export type Schema = object | boolean;

/** A schema, and the subschema that it is a keyword of. */
type Inner = readonly [json: unknown, holder: Subschema];

const JSON_KINDS = KINDS.filter(kind => kind !== "datetime");

/** Those that `type` allows. A name that is not JSON Schema's allows all. */
function kindsIn(subschema: Subschema): readonly Kind[] {
  const type = subschema.get("type");
  const names = (Array.isArray(type) ? type : [type]).map(name => (name === "integer" ? "number" : name));
  return names.every(name => JSON_KINDS.includes(name as never)) ? (names as Kind[]) : KINDS;
}

const valuesIn = (subschema: Subschema): unknown =>
  subschema.get("const") === undefined ? subschema.get("enum") : [subschema.get("const")];

const listedIn = (subschema: Subschema): string[] => Object.keys(subschema.named("properties") ?? {});

const allowsMore = (subschema: Subschema): boolean =>
  ["additionalProperties", "unevaluatedProperties", "patternProperties", "propertyNames"].some(name =>
    subschema.get(name),
  );

class ObjectShape extends Shape {
  private listed: ReadonlySet<string> | undefined = undefined;
  private nameList: readonly string[] | undefined = undefined;
  /** By name. `undefined` has all the members, and `null` those that are not listed. */
  private readonly known = new Map<string | null | undefined, Shapes>();

  constructor(
    private readonly reader: SchemaReader,
    private readonly alternative: Alternative,
  ) {
    super("object");
  }

  private namesListed(): ReadonlySet<string> {
    if (this.listed) return this.listed;
    const names = [...this.alternative.all, ...this.alternative.maybe].flatMap(subschema => {
      const dependent = ["dependentRequired", "dependencies"].flatMap(name =>
        Object.entries(subschema.named(name) ?? {}),
      );
      const own = [listedIn(subschema), subschema.get("required"), dependent].flat(3);
      this.reader.work.spend(own.length);
      return own.filter(name => typeof name === "string");
    });
    return (this.listed = new Set(names));
  }

  override names(): readonly string[] {
    return (this.nameList ??= [...this.namesListed()]);
  }

  override member(name?: string): Shapes {
    const key = name === undefined || this.namesListed().has(name) ? name : null;
    let shapes = this.known.get(key);
    if (!shapes) {
      if (key === undefined) shapes = union([...this.names().map(one => this.member(one)), this.others()]);
      else shapes = key === null ? this.others() : this.named(key);
      this.reader.work.spend(shapes.length + this.alternative.all.length + this.alternative.maybe.length);
      this.known.set(key, shapes);
    }
    return shapes;
  }

  private named(name: string): Shapes {
    const [sure, possible] = [this.alternative.all, this.alternative.maybe].map(subschemas =>
      subschemas.flatMap((holder): Inner[] => {
        const json = member(holder.named("properties") ?? {}, name);
        return json === undefined ? [] : [[json, holder]];
      }),
    ) as [Inner[], Inner[]];
    if (sure.length === 0 && possible.length === 0) return ANYTHING;
    const shapes =
      sure.length > 0
        ? this.reader.meeting(sure)
        : union([...possible.map(one => this.reader.meeting([one])), this.others()]);
    // Parts that contradict each other were surely meant otherwise.
    return shapes.length > 0 || sure.some(([json]) => json === false) ? shapes : ANYTHING;
  }

  private others(): Shapes {
    const { all, maybe } = this.alternative;
    const holder = all.find(one => isObject(one.get("additionalProperties")));
    // Patterns are never run, since one may take for ever.
    const limited =
      holder ?? all.find(one => one.get("additionalProperties") === false && one.named("patternProperties"));
    if (limited) {
      const inners = [limited.get("additionalProperties"), ...Object.values(limited.named("patternProperties") ?? {})];
      return union(inners.map(json => this.reader.meeting([[json, limited]])));
    }
    const isClosed = all.some(one => listedIn(one).length > 0 || one.get("additionalProperties") === false);
    return isClosed && !all.some(allowsMore) && !maybe.some(allowsMore) ? [] : ANYTHING;
  }
}

function tupleIn(subschema: Subschema): readonly unknown[] {
  const tuple = (subschema.isOldDraft ? undefined : subschema.get("prefixItems")) ?? subschema.get("items");
  return Array.isArray(tuple) ? tuple : [];
}

function elementIn(subschema: Subschema, index: number): unknown {
  if (index >= Number(subschema.get("maxItems") ?? Infinity)) return false;
  const rest = subschema.get(Array.isArray(subschema.get("items")) ? "additionalItems" : "items");
  return tupleIn(subschema)[index] ?? rest ?? true;
}

class ArrayShape extends Shape {
  private readonly known = new Map<number | undefined, Shapes>();
  /** The elements from this one on are alike. */
  private readonly tupleLength: number;

  constructor(
    private readonly reader: SchemaReader,
    private readonly subschemas: readonly Subschema[],
  ) {
    super("array");
    this.tupleLength = subschemas.reduce((length, one) => Math.max(length, tupleIn(one).length), 0);
  }

  override element(index?: number): Shapes {
    const key = index === undefined ? index : Math.min(index, this.tupleLength);
    if (this.known.has(key)) return this.known.get(key)!;
    const shapes =
      key === undefined
        ? union(Array.from({ length: this.tupleLength + 1 }, (_, i) => this.element(i)))
        : this.reader.meeting(this.subschemas.map(holder => [elementIn(holder, key), holder]));
    this.reader.work.spend(shapes.length);
    return this.known.set(key, shapes).get(key)!;
  }
}

const keyOf = (subschemas: readonly Subschema[]): string =>
  subschemas
    .map(({ id }) => id)
    .sort()
    .join();

export class SchemaReader {
  readonly work = new Work();
  private readonly expander = new Expander(this.work);
  /** By the subschemas of an alternative. So a recursive schema leads back to shapes that there are already. */
  private readonly shapes = new Map<string, Shapes>();
  private rootShapes: Shapes | undefined = undefined;

  /** A document meets any one of these. */
  constructor(private readonly roots: readonly unknown[]) {}

  /** The shapes of a document. This begins a check, with all its steps. */
  begin(): Shapes {
    this.work.restart();
    if (this.rootShapes) return this.rootShapes;
    this.rootShapes = union(this.roots.map(json => this.among(this.expander.of(json, json as JsonObject))));
    try {
      // The first check reads all that it can, so that no later one has to wait.
      descendantsOf(this.rootShapes, this.work);
    } catch (error) {
      if (!(error instanceof SqlJsonPathLimitError)) throw error;
    }
    return this.begin();
  }

  /** The shapes of a value that meets all of these. */
  meeting(inners: readonly Inner[]): Shapes {
    const choices = inners.map(([json, { base }]) => this.expander.of(json, base));
    return choices.length > 0 ? this.among(choices.reduce((a, b) => this.expander.both(a, b))) : ANYTHING;
  }

  private among(alternatives: readonly Alternative[]): Shapes {
    return union(
      alternatives.map(alternative => {
        const { all, maybe } = alternative;
        this.work.spend(4 + all.length + maybe.length);
        const key = `${keyOf(all)}/${keyOf(maybe)}`;
        return this.shapes.get(key) ?? this.shapes.set(key, this.read(alternative)).get(key)!;
      }),
    );
  }

  private read(alternative: Alternative): Shapes {
    const { all, maybe } = alternative;
    const first = (keyword: string, among = all): unknown => among.map(one => one.get(keyword)).find(Boolean);
    const text = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
    let kinds = all.map(kindsIn).reduce((a, b) => a.filter(kind => b.includes(kind)), KINDS);
    // Whoever lists members and leaves out the type does not mean an array of anything.
    if (first("properties") && !first("type") && !first("items") && !first("prefixItems"))
      kinds = kinds.filter(kind => kind !== "array");
    const lists = all.map(valuesIn).filter(Array.isArray);
    this.work.spend(40 + lists.reduce((sum, list) => sum + list.length, 0));
    const values = lists.length > 0 ? lists.reduce(common) : undefined;
    const allowed = values ? shapesOfValues(values) : kinds.map(kind => new Shape(kind));

    return allowed
      .filter(({ kind }) => kinds.includes(kind))
      .map(plain => {
        const { kind } = plain;
        const shape = values
          ? plain
          : kind === "object"
            ? new ObjectShape(this, alternative)
            : kind === "array"
              ? new ArrayShape(this, all)
              : plain;
        shape.format = text(first("format"));
        shape.description = text(first("description", [...maybe.filter(one => one.get("$ref")), ...all]));
        shape.examples = Array.isArray(first("examples")) ? (first("examples") as unknown[]) : [];
        return shape;
      });
  }
}

/** The scalars that both lists have, and the arrays and objects of the first. */
function common(a: unknown[], b: unknown[]): unknown[] {
  const others = new Set(b);
  return a.filter(value => others.has(value) || typeof value === "object" || typeof value === "bigint");
}

interface Standard {
  readonly jsonSchema?: Record<"input" | "output", (options: object) => unknown>;
}

/** A path may be run on what the validator takes or on what it gives, so both count. */
function standardSchemas({ jsonSchema }: Standard): unknown[] {
  if (!jsonSchema) badOption("This validator does not offer Standard JSON Schema. Convert it to a JSON Schema first");
  let failure: unknown;
  const schemas = (["input", "output"] as const).flatMap(side => {
    try {
      // Zod otherwise refuses a whole schema for one `Date` in it.
      return [jsonSchema[side]({ target: "draft-2020-12", libraryOptions: { unrepresentable: "any" } })];
    } catch (error) {
      failure = error;
      return [];
    }
  });
  return schemas.length > 0 ? schemas : badOption(`The validator gave no JSON Schema: ${failure}`);
}

const readers = new WeakMap<object, SchemaReader>();

/** Checks the `schema` option. What is read of a schema is kept for as long as the schema is. */
export function schemaOption(given: unknown): SchemaReader | undefined {
  if (given === undefined) return undefined;
  if (typeof given === "boolean") return new SchemaReader([given]);
  const standard = optionOf(Object(given) as { "~standard"?: Standard }, "~standard");
  if (!standard && !isObject(given))
    badOption("The schema option must be a JSON Schema, or a validator that offers Standard JSON Schema");
  const schema = given as object;
  if (!readers.has(schema)) readers.set(schema, new SchemaReader(standard ? standardSchemas(standard) : [schema]));
  return readers.get(schema);
}
