// JavaScript expressions as a type of their own. The only ways to make one are the `js` tag, whose fixed parts are our
// source and whose holes are quoted unless they are code already, and `identifier`, which takes nothing but a name.

/** How loosely an expression binds, from a name or a call up to `?:`. It gets parentheses wherever that is too loose. */
const [TIGHT, OPERATOR, AND, OR, LOOSE] = [0, 1, 2, 3, 4];

class Code {
  readonly #text: string;

  constructor(
    text: string,
    readonly looseness = TIGHT,
  ) {
    this.#text = text;
  }

  get text(): string {
    return this.#text;
  }
}

export type { Code };

type Hole = Code | string | number | bigint | boolean | null | undefined;

/** Also escapes what could end a `<script>` element, or hide from someone reading the output. */
const UNSAFE = /[<\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;

function fill(hole: Hole, allowed: number): string {
  if (hole instanceof Code) return hole.looseness > allowed ? `(${hole.text})` : hole.text;
  if (typeof hole === "string") return JSON.stringify(hole).replace(UNSAFE, escapeUnit);
  if (typeof hole !== "number" && typeof hole !== "bigint") return String(hole);
  const text = typeof hole === "bigint" ? `${hole}n` : String(hole);
  return hole < 0 && allowed === TIGHT ? `(${text})` : text;
}

interface TagTemplate {
  readonly looseness: number;
  /** The looseness that each hole may have: any where punctuation encloses it, as in `f(_, _)`. */
  readonly allowed: readonly number[];
}

const templates = new Map<TemplateStringsArray, TagTemplate>();

function analyse(parts: TemplateStringsArray): TagTemplate {
  let outside = parts.join("_");
  for (let before = ""; before !== outside;)
    [before, outside] = [outside, outside.replace(/[([{][^()[\]{}]*[)\]}]/g, "")];
  const isEnclosed = (i: number): boolean =>
    /([([]|[,{=] )$/.test(parts[i]!) && !/[=!<>]= $/.test(parts[i]!) && /^([)\],;]| }|$)/.test(parts[i + 1]!);
  const template = {
    looseness: /\?\?|&&|\|\|| \? | [-+]?= /.test(outside) ? LOOSE : /^[!-]| /.test(outside) ? OPERATOR : TIGHT,
    allowed: parts.slice(1).map((_, i) => (isEnclosed(i) ? LOOSE : TIGHT)),
  };
  templates.set(parts, template);
  return template;
}

export function js(parts: TemplateStringsArray, ...holes: Hole[]): Code {
  if (holes[0] instanceof Code && parts.length === 2 && !parts[0] && !parts[1]) return holes[0];
  const { looseness, allowed } = templates.get(parts) ?? analyse(parts);
  let text = parts[0]!;
  for (let i = 0; i < holes.length; i++) text += fill(holes[i], allowed[i]!) + parts[i + 1]!;
  return new Code(text, looseness);
}

export const isIdentifier = (name: string): boolean => /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name);

export function identifier(name: string): Code {
  if (!/^[A-Za-z_]\w*$/.test(name) && !isIdentifier(name)) throw new Error("The code generator made a bad name");
  return new Code(name);
}

/** A list, for a hole between brackets. */
export const commas = (holes: readonly Hole[]): Code =>
  new Code(holes.map(hole => fill(hole, LOOSE)).join(", "), LOOSE);

export const objectOf = <Name extends string>(
  names: readonly Name[],
  valueOf: (name: Name, index: number) => Code,
): Code => js`{ ${commas(names.map((name, i) => js`${identifier(name)}: ${valueOf(name, i)}`))} }`;

/** A TypeScript union of string literals, for a type argument. */
export const union = (names: readonly string[]): Code => new Code(names.map(name => fill(name, TIGHT)).join(" | "));

export const call = (callee: Code, ...args: Hole[]): Code => js`${callee}(${commas(args)})`;

/** A condition that is left out is `undefined` or `false`. */
type Conditions = readonly (Code | undefined | false)[];

function join(conditions: Conditions, operator: string, looseness: number): Code | undefined {
  const present = conditions.filter(condition => condition instanceof Code);
  if (present.length < 2) return present[0];
  // `a && b` inside `||` needs no parentheses, but reads better with them.
  const texts = present.map(condition => fill(condition, condition.looseness === looseness ? looseness : OPERATOR));
  return new Code(texts.join(operator), looseness);
}

export const allOf = (...conditions: Conditions): Code => join(conditions, " && ", AND) ?? js`true`;

export const anyOf = (...conditions: Conditions): Code => join(conditions, " || ", OR) ?? js`false`;

export const either = (condition: Code, then: Hole, otherwise: Hole): Code =>
  new Code(`${fill(condition, OR)} ? ${fill(then, OR)} : ${fill(otherwise, LOOSE)}`, LOOSE);
