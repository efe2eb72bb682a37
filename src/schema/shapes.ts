// What is known of a value before there is one. Every answer errs on the side of more: a shape may allow what never comes.
import { isPlain } from "../adapt/containers.js";
import { SqlJsonPathLimitError } from "../runtime/errors.js";
import { hasToJson } from "../runtime/host-objects.js";
import { isObject, isSet, member, typeOf, type JsonObject } from "../runtime/items.js";

export const KINDS = ["null", "boolean", "number", "string", "datetime", "array", "object"] as const;
export type Kind = (typeof KINDS)[number];

/** A value has one of these. With none, there is no value. */
export type Shapes = readonly Shape[];

/** The values of one kind. An array or an object of this class itself may hold anything. */
export class Shape {
  /** Such as `"date-time"`. */
  format: string | undefined = undefined;
  description: string | undefined = undefined;
  examples: readonly unknown[] = [];

  /** With `values`, it is one of those. */
  constructor(
    readonly kind: Kind,
    readonly values?: readonly unknown[],
  ) {}

  /** The names that an object is known to use. */
  names(): readonly string[] {
    return [];
  }

  /** That member of an object, or without a name any of its members. */
  member(name?: string): Shapes;
  member(): Shapes {
    return ANYTHING;
  }

  /** That element of an array, or without an index any of its elements. */
  element(index?: number): Shapes;
  element(): Shapes {
    return ANYTHING;
  }
}

export const ANYTHING: Shapes = KINDS.map(kind => new Shape(kind));

export const anyOfKind = (kind: Kind): Shapes => [ANYTHING[KINDS.indexOf(kind)]!];

export const union = (all: Iterable<Shapes>): Shapes => {
  const shapes = new Set<Shape>();
  for (const some of all) for (const shape of some) shapes.add(shape);
  return [...shapes];
};

export const ofKind = (shapes: Shapes, kind: Kind): Shapes => shapes.filter(shape => shape.kind === kind);

export function kindOf(value: unknown): Kind {
  const type = typeOf(value ?? null, "datetime");
  return KINDS.find(kind => kind === type) ?? "datetime";
}

/** One shape for each kind among the values. */
export function shapesOfValues(values: readonly unknown[]): Shape[] {
  const kinds = values.map(kindOf);
  return [...new Set(kinds)].map(kind => {
    const own = values.filter((_, i) => kinds[i] === kind);
    const isScalar = kind !== "array" && kind !== "object" && kind !== "datetime";
    return new Shape(kind, isScalar ? own.map(value => value ?? null) : undefined);
  });
}

/** An array or an object whose parts are known. */
export class KnownShape extends Shape {
  constructor(private readonly parts: Shapes | ReadonlyMap<string, Shapes>) {
    super(Array.isArray(parts) ? "array" : "object");
  }

  override names(): readonly string[] {
    return this.parts instanceof Map ? [...this.parts.keys()] : [];
  }

  override member(name?: string): Shapes {
    const members = this.parts as ReadonlyMap<string, Shapes>;
    return name === undefined ? union(members.values()) : (members.get(name) ?? []);
  }

  override element(): Shapes {
    return this.parts as Shapes;
  }
}

const MAX_LISTED = 1000;

/** A variable that is a plain object. Another call may give it other members. */
class VariableShape extends Shape {
  constructor(private readonly object: JsonObject) {
    super("object");
  }

  override names(): readonly string[] {
    return Object.keys(this.object);
  }

  override member(name?: string): Shapes {
    return name === undefined ? ANYTHING : shapesOfVariable(member(this.object, name));
  }
}

/** A variable's value. An instance says nothing, since `adapt` may read it as anything. */
export function shapesOfVariable(value: unknown): Shapes {
  const isPlainScalar = (one: unknown): boolean => typeof one !== "object" || one === null;
  if (value === undefined) return ANYTHING;
  if (isPlainScalar(value) || kindOf(value) === "datetime") return shapesOfValues([value]);
  if (isObject(value) && isPlain(value) && !hasToJson(value)) return [new VariableShape(value)];
  const size = Array.isArray(value) ? value.length : isSet(value) ? value.size : Infinity;
  const list = size <= MAX_LISTED ? [...(value as Iterable<unknown>)] : undefined;
  return list?.every(isPlainScalar) ? [new KnownShape(shapesOfValues(list))] : ANYTHING;
}

const MAX_WORK = 2_000_000;

/** The steps left for one check. A step is about one look at one shape. */
export class Work {
  private left = MAX_WORK;

  restart(): void {
    this.left = MAX_WORK;
  }

  spend(steps: number): void {
    if ((this.left -= steps) < 0)
      throw new SqlJsonPathLimitError("54000", "Checking the path against the schema takes too much work");
  }
}

/** Each check of `$.**` would otherwise go through all of the schema again. */
const descendants = new WeakMap<Shapes, Shapes>();

/** The shapes themselves, and all that they hold. */
export function descendantsOf(shapes: Shapes, work: Work): Shapes {
  if (descendants.has(shapes)) return descendants.get(shapes)!;
  const reached = new Set(shapes);
  for (const shape of reached) {
    const inner = shape.kind === "object" ? shape.member() : shape.kind === "array" ? shape.element() : [];
    work.spend(1 + inner.length);
    for (const one of inner) reached.add(one);
  }
  return descendants.set(shapes, [...reached]).get(shapes)!;
}
