// What a document has at one field, in the forms that the indexes and the checks ask for.
import { primitiveOf, sortable, type Limit, type Primitive, type Scale } from "../plan/conditions.js";
import { DAY, instantsOf } from "../plan/date-limits.js";

/** The least and the greatest that one value, or some together, may be on a scale. */
export interface Span {
  readonly min: Limit;
  readonly max: Limit;
  /** Whether it is one value, and known exactly. */
  readonly isExact: boolean;
}

/** Going through more for each rule would be work that no budget counts. A rule that is run has one. */
export const MAX_SEARCHED = 64;

/** How the values lie in arrays. */
export const Spread = {
  /** Each is a member of its own object. */
  Members: 0,
  /** Some are the elements of an array at the field. */
  Elements: 1,
  /** An array there, or on the way, is directly inside another. */
  Nested: 2,
} as const;

const NONE: readonly never[] = [];

export class FieldValues {
  /** Each one once. */
  readonly scalars: readonly Primitive[];
  /** One string, double, boolean or null, with no array at the field or on the way to it. */
  readonly isPlain: boolean;
  private spans: Map<Scale, [each: Span[], all: Span[]]> | undefined = undefined;

  /** `isLone` if there is no such array. */
  constructor(
    readonly items: readonly unknown[],
    readonly isLone: boolean,
    private readonly spread: number,
  ) {
    const first = primitiveOf(items[0]);
    this.isPlain = isLone && first === items[0];
    if (isLone) this.scalars = first === undefined ? NONE : [first];
    else this.scalars = [...new Set(items.map(primitiveOf))].filter(scalar => scalar !== undefined);
  }

  /**
   * A range is met only if it overlaps one of these. Two values may meet its two limits between them, unless both limits
   * are about the same item of a filter. `depth` is that of the range's scope.
   */
  spansOn(scale: Scale, depth: number | undefined): readonly Span[] {
    const [first] = this.scalars;
    if (this.isPlain && scale === "number")
      return typeof first === "number" ? [{ min: first, max: first, isExact: true }] : NONE;
    const spans = (this.spans ??= new Map());
    const [each, all] = spans.get(scale) ?? spans.set(scale, this.measure(scale)).get(scale);
    return depth !== undefined && this.spread + depth <= Spread.Elements && each.length <= MAX_SEARCHED ? each : all;
  }

  private measure(scale: Scale): [each: Span[], all: Span[]] {
    const each: Span[] = [];
    if (scale === "number" || scale === "text") {
      for (const scalar of this.scalars) {
        if (typeof scalar !== (scale === "text" ? "string" : "number")) continue;
        const limit = typeof scalar === "string" ? sortable(scalar) : (scalar as number);
        each.push({ min: limit, max: limit, isExact: this.isPlain });
      }
    } else {
      for (const item of this.items) {
        const instants = instantsOf(item, this.items.length === 1);
        const slack = scale === "localDate" && !instants?.isZoned ? DAY : 0;
        const isExact = this.isLone && slack === 0 && instants?.isExact === true;
        if (instants) each.push({ min: instants.min - slack, max: instants.max + slack, isExact });
      }
    }
    const joined = (a: Span, b: Span): Span => ({
      min: a.min < b.min ? a.min : b.min,
      max: a.max > b.max ? a.max : b.max,
      isExact: false,
    });
    return [each, each.length > 1 ? [each.reduce(joined)] : each];
  }
}
