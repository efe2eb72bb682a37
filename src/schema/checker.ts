// One pass over a plan, which works out the shapes of each step's items, and says where there can be none.
import { computedBounds, fixedBound, literalOf } from "../plan/parts.js";
import { chainsOf } from "../plan/rewrite.js";
import type { Chain, Compare, Convert, Head, Index, Plan, Predicate, Step } from "../plan/types.js";
import { equal } from "../runtime/compare.js";
import { NOWHERE, textAt, type Site } from "../runtime/errors.js";
import { hasOwn } from "../runtime/own.js";
import { findVariable } from "../runtime/results.js";
import { kindsTakenBy, mayHold } from "./accepts.js";
import { anyOfKind, ANYTHING, descendantsOf, KnownShape, ofKind, shapesOfValues, shapesOfVariable } from "./shapes.js";
import type { Kind, Shape, Shapes, Work } from "./shapes.js";
import { impossibleValue, kindsOf, unknownMember, wrongComparison, wrongInput, type Side } from "./wording.js";

export type SchemaCode = "unknown-member" | "type-mismatch" | "impossible-value";
export type Warn = (code: SchemaCode, site: Site, message: string) => void;

const TRUTH = [...anyOfKind("boolean"), ...anyOfKind("null")];

/** Whether a side is written in the path, or is a variable. */
const isConstant = ({ chain: { head }, shapes }: Side): boolean =>
  (head.kind === "literal" || head.kind === "variable") && shapes.every(({ values }) => values);

/** After a warning a chain has no shapes, and nothing more is said of it. */
export class Checker {
  constructor(
    private readonly root: Shapes,
    private readonly work: Work,
    private readonly variables: object | undefined,
    private readonly warn: Warn,
  ) {}

  /** The shapes of a plan's items. The plan must be one without optimisations. */
  check({ items }: Plan): Shapes {
    return this.chain(items, []);
  }

  /** What each shape leads to. */
  private each(shapes: Shapes, next: (shape: Shape) => Shapes): Shapes {
    const reached = new Set<Shape>();
    for (const shape of shapes) {
      const some = next(shape);
      this.work.spend(1 + some.length);
      for (const one of some) reached.add(one);
    }
    return [...reached];
  }

  unwrapped(shapes: Shapes): Shapes {
    return this.each(shapes, shape => (shape.kind === "array" ? shape.element() : [shape]));
  }

  /** The shapes that are of the kinds that an operation takes. */
  private taken(shapes: Shapes, kinds: readonly Kind[], site: Site, operation = textAt(site)): Shapes {
    this.work.spend(shapes.length);
    const taken = shapes.filter(({ kind }) => kinds.includes(kind));
    if (shapes.length > 0 && taken.length === 0) this.warn("type-mismatch", site, wrongInput(operation, kinds, shapes));
    return taken;
  }

  private chain({ head, steps }: Chain, current: Shapes): Shapes {
    const start = this.head(head, current);
    if (head.kind !== "gathered") return steps.reduce((shapes, step) => this.step(step, shapes, current), start);
    const [aggregate, ...rest] = steps;
    return rest.reduce(
      (shapes, step) => this.step(step, shapes, current),
      this.convert(aggregate as Convert, start, true),
    );
  }

  private head(head: Head, current: Shapes): Shapes {
    switch (head.kind) {
      case "root":
        return this.root;
      case "current":
        return current;
      case "last":
        return anyOfKind("number");
      case "literal":
        return shapesOfValues([head.value]);
      case "variable":
        this.work.spend(100);
        return shapesOfVariable(findVariable({ variables: this.variables }, head.name));
      case "truth":
        this.predicate(head.predicate, current);
        return TRUTH;
      case "list":
      case "gathered":
        return this.chain(head.chain, current);
      case "arithmetic":
        for (const operand of chainsOf(head))
          this.taken(this.chain(operand, current), ["number"], operand.site, "Arithmetic");
        return anyOfKind("number");
    }
  }

  private step(step: Step, shapes: Shapes, current: Shapes): Shapes {
    switch (step.kind) {
      case "unwrap":
        return this.unwrapped(shapes);
      case "member":
        return this.member(step.key, shapes, step.site);
      case "names":
        return [...new Set(step.keys.flatMap(key => this.member(key, shapes, step.site)))];
      case "members":
        return this.each(this.taken(shapes, ["object"], step.site), object => object.member());
      case "elements":
        return this.each(this.taken(shapes, ["array"], step.site), array => array.element());
      case "index":
        return this.index(step, shapes, current);
      case "descend":
        // At every level, whichever levels the step asks for.
        return descendantsOf(shapes, this.work);
      case "filter":
        this.predicate(step.predicate, shapes);
        return shapes;
      case "keyvalue": {
        const objects = this.taken(shapes, ["object"], step.site);
        const value = this.each(objects, object => object.member());
        const pair = new Map(Object.entries({ id: anyOfKind("number"), key: anyOfKind("string"), value }));
        return value.length > 0 ? [new KnownShape(pair)] : [];
      }
      case "convert":
        return this.convert(step, shapes, false);
      case "call":
        return shapes.length > 0 ? ANYTHING : [];
      case "spend":
      case "locate":
      case "found":
        return shapes;
    }
  }

  private member(name: string, shapes: Shapes, site: Site): Shapes {
    const found = this.each(shapes, shape => (shape.kind === "object" ? shape.member(name) : []));
    if (shapes.length > 0 && found.length === 0)
      this.warn("unknown-member", site, unknownMember(name, shapes, this.work));
    return found;
  }

  private index(step: Index, shapes: Shapes, current: Shapes): Shapes {
    for (const bound of computedBounds(step))
      this.taken(this.chain(bound, current), ["number"], bound.site, "A subscript");
    const bound = fixedBound(step);
    const index = bound && !bound.fromLast && bound.offset >= 0 ? bound.offset : undefined;
    const arrays = step.wraps ? shapes : this.taken(shapes, ["array"], step.site);
    return this.each(arrays, shape => (shape.kind === "array" ? shape.element(index) : [shape]));
  }

  private convert(step: Convert, shapes: Shapes, isAggregate: boolean): Shapes {
    this.work.spend(200);
    const taken = this.taken(shapes, kindsTakenBy(step, isAggregate), step.site);
    if (taken.length === 0) return [];
    return step.gives ? anyOfKind(step.gives) : isAggregate ? taken : ANYTHING;
  }

  private predicate(predicate: Predicate, current: Shapes): void {
    if (hasOwn(predicate, "operands")) {
      for (const operand of predicate.operands) {
        // `@ == null || ...` is caution, and no mistake.
        const isCaution = predicate.kind === "or" && operand.kind === "compare" && literalOf(operand.right) === null;
        if (isCaution) this.chain(operand.left, current);
        else this.predicate(operand, current);
      }
    }
    // `is unknown` asks for the very thing that would be warned of.
    else if (predicate.kind === "not") this.predicate(predicate.operand, current);
    else if (predicate.kind === "exists") this.chain(predicate.chain, current);
    else if (predicate.kind === "compare") this.compare(predicate, current);
    else if (predicate.kind === "match")
      this.taken(this.chain(predicate.left, current), ["string"], predicate.site, "like_regex");
  }

  private compare({ relation, site, ...operands }: Compare, current: Shapes): void {
    const [left, right] = [operands.left, operands.right].map(chain => ({
      chain,
      shapes: this.chain(chain, current),
    })) as [Side, Side];
    if (left.shapes.length === 0 || right.shapes.length === 0) return;
    if (relation === "startsWith")
      return void (
        this.taken(left.shapes, ["string"], site, "starts with").length > 0 &&
        this.taken(right.shapes, ["string"], site, "starts with")
      );
    this.work.spend(50 + left.shapes.length + right.shapes.length);
    const others = kindsOf(right.shapes);
    if (!kindsOf(left.shapes).some(kind => others.some(other => mayHold(relation, kind, other))))
      return this.warn("type-mismatch", site, wrongComparison(left, right));
    if ((relation === "equal" || relation === "notEqual") && isConstant(left) !== isConstant(right))
      this.constant(...((isConstant(right) ? [right, left] : [left, right]) as [Side, Side]));
  }

  /** Warns if the other side has a list of values, and none of the constant's values is in it. */
  private constant(constant: Side, other: Side): void {
    // `!= null` is a way to ask whether there is a value.
    const values = constant.shapes.flatMap(({ values }) => values!);
    const rivals = constant.shapes.flatMap(({ kind }) => ofKind(other.shapes, kind));
    if (values.includes(null) || rivals.length === 0 || rivals.some(rival => !rival.values)) return;
    const allowed = rivals.flatMap(rival => rival.values!);
    this.work.spend(allowed.length * (1 + (values.length >> 3)));
    if (values.some(value => allowed.some(one => equal(value, one, NOWHERE, undefined)))) return;
    this.warn("impossible-value", constant.chain.site, impossibleValue(values[0], rivals, this.work));
  }
}
