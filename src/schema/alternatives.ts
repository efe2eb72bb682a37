// Takes `$ref`, `allOf`, `anyOf` and their kin out of a JSON Schema, which leaves a choice among lists of plain subschemas.
import { SqlJsonPathLimitError } from "../runtime/errors.js";
import { isObject, member, type JsonObject } from "../runtime/items.js";
import type { Work } from "./shapes.js";

export class Subschema {
  /** `undefined` until it is asked for, and `UNKNOWN` while it is being worked out. */
  alternatives: readonly Alternative[] | undefined = undefined;

  /** `base` is the schema from which its `$ref` starts. */
  constructor(
    readonly id: number,
    readonly json: JsonObject,
    readonly base: JsonObject,
  ) {}

  get(keyword: string): unknown {
    return member(this.json, keyword);
  }

  /** Whether it says that it is of draft 7 or earlier. */
  get isOldDraft(): boolean {
    return /draft-0\d/.test(String(member(this.base, "$schema")));
  }

  /** A keyword such as `properties`, which has a schema under each name. */
  named(keyword: string): JsonObject | undefined {
    const value = this.get(keyword);
    return isObject(value) ? value : undefined;
  }
}

/** A value meets `all`. It may meet some of `maybe` too, such as a `then`, which may give it more members. */
export interface Alternative {
  readonly all: readonly Subschema[];
  readonly maybe: readonly Subschema[];
}

/** For what is not understood. It rules nothing out, and keeps whatever it is joined with open. */
const OPEN = new Subschema(0, { additionalProperties: true }, {});
const UNKNOWN: readonly Alternative[] = [{ all: [OPEN], maybe: [] }];
const NULL: Alternative = { all: [new Subschema(1, { type: "null" }, {})], maybe: [] };
const ALWAYS: Alternative = { all: [], maybe: [] };

// prettier-ignore
const COMBINING = [
  "$ref", "$dynamicRef", "$recursiveRef", "allOf", "anyOf", "oneOf", "if", "then", "else", "dependentSchemas", "dependencies", "nullable",
];

const MAX_DEPTH = 300;
/** Choices multiply in an `allOf`. Past this many, a further choice says only what there may be. */
const MAX_PRODUCT = 256;

const hasOwnBase = (json: JsonObject): boolean => /^[^#]/.test(String(member(json, "$id") ?? ""));
const joined = (a: readonly Subschema[], b: readonly Subschema[]): Subschema[] => [...new Set([...a, ...b])];

/** The names in a `$ref` that points into `base`, or `undefined` for any other. */
function pointerIn(ref: string, base: JsonObject): string[] | undefined {
  const [address, fragment = ""] = ref.split("#") as [string, string?];
  if ((address !== "" && address !== member(base, "$id")) || /^[^/]/.test(fragment)) return undefined;
  try {
    const [, ...names] = decodeURIComponent(fragment).split("/");
    return names.map(name => name.replaceAll("~1", "/").replaceAll("~0", "~"));
  } catch {
    return undefined;
  }
}

export class Expander {
  private readonly subschemas = new Map<JsonObject, Subschema>();
  private depth = 0;

  constructor(private readonly work: Work) {}

  /** The choices for a value that meets a schema which is found under `base`. */
  of(json: unknown, base: JsonObject): readonly Alternative[] {
    this.work.spend(1);
    if (!isObject(json)) return json === false ? [] : json === true ? [ALWAYS] : UNKNOWN;
    const { subschemas } = this;
    if (!subschemas.has(json))
      subschemas.set(json, new Subschema(subschemas.size + 2, json, hasOwnBase(json) ? json : base));
    const subschema = subschemas.get(json)!;
    if (subschema.alternatives) return subschema.alternatives;
    if (this.depth === MAX_DEPTH)
      throw new SqlJsonPathLimitError("54001", `The schema nests references more than ${MAX_DEPTH} levels deep`);
    // A schema that refers to itself, with no member or element between, says nothing more by that.
    subschema.alternatives = UNKNOWN;
    let alternatives: readonly Alternative[] | undefined;
    try {
      this.depth++;
      return (alternatives = this.expand(subschema));
    } finally {
      this.depth--;
      subschema.alternatives = alternatives;
    }
  }

  /** The choices for a value that meets one from each list. */
  both(a: readonly Alternative[], b: readonly Alternative[]): readonly Alternative[] {
    const others = a.length > 1 && b.length > 1 && a.length * b.length > MAX_PRODUCT ? [this.asMaybe(b)] : b;
    return a.flatMap(one =>
      others.map(other => {
        this.work.spend(8 + one.all.length + one.maybe.length + other.all.length + other.maybe.length);
        return { all: joined(one.all, other.all), maybe: joined(one.maybe, other.maybe) };
      }),
    );
  }

  private asMaybe(alternatives: readonly Alternative[]): Alternative {
    const maybe = new Set<Subschema>();
    for (const { all, maybe: inner } of alternatives) {
      this.work.spend(1 + all.length + inner.length);
      for (const subschema of [...all, ...inner]) maybe.add(subschema);
    }
    return { all: [], maybe: [...maybe] };
  }

  private anyOf(list: readonly unknown[], base: JsonObject): readonly Alternative[] {
    const alternatives = new Set<Alternative>();
    for (const json of list) {
      const some = this.of(json, base);
      this.work.spend(some.length);
      for (const one of some) alternatives.add(one);
    }
    return [...alternatives];
  }

  private referred(ref: string, outermost: JsonObject): readonly Alternative[] {
    const names = pointerIn(ref, outermost);
    let [target, base]: [unknown, JsonObject] = [names && outermost, outermost];
    for (const name of names ?? []) {
      if (isObject(target) && typeof member(target, "$id") === "string" && hasOwnBase(target)) base = target;
      target = typeof target === "object" && target !== null ? member(target as JsonObject, name) : undefined;
    }
    return this.of(target, base);
  }

  private expand(subschema: Subschema): readonly Alternative[] {
    const { base } = subschema;
    const listAt = (keyword: string): unknown[] => [subschema.get(keyword) ?? []].flat();
    const ref = subschema.get("$ref");
    // Most are no more than a reference, and can then share its shapes.
    if (typeof ref === "string" && Object.keys(subschema.json).length === 1) return this.referred(ref, base);
    if (!COMBINING.some(keyword => keyword in subschema.json)) return [{ all: [subschema], maybe: [] }];
    // Up to draft 7, the keywords beside a `$ref` do not count.
    const isIgnored = typeof ref === "string" && subschema.isOldDraft;
    let choices: readonly Alternative[] = [
      isIgnored ? { all: [], maybe: [subschema] } : { all: [subschema], maybe: [] },
    ];
    const add = (more: readonly Alternative[]): void => void (choices = this.both(choices, more));

    if (typeof ref === "string") add(this.referred(ref, base));
    if (subschema.get("$dynamicRef") ?? subschema.get("$recursiveRef")) add(UNKNOWN);
    const lists = [...listAt("allOf").map(one => [one]), listAt("anyOf"), listAt("oneOf")];
    for (const list of lists.filter(({ length }) => length > 0)) {
      const some = this.anyOf(list, base);
      add(isIgnored ? [this.asMaybe(some)] : some);
    }
    const dependent = ["dependentSchemas", "dependencies"].flatMap(name => Object.values(subschema.named(name) ?? {}));
    const conditional = [...["if", "then", "else"].flatMap(listAt), ...dependent];
    if (conditional.length > 0) add([this.asMaybe(this.anyOf(conditional, base))]);
    return subschema.get("nullable") === true ? [...choices, NULL] : choices;
  }
}
