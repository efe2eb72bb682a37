// JavaScript text as a type of its own. The only ways to make it are the `js` tag, whose fixed parts are our source
// and whose holes are quoted unless they are code already, and `identifier`, which takes nothing but a name.

class Code {
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  get text(): string {
    return this.#text;
  }
}

export type { Code };

export type Data = string | number | bigint | boolean | null;

/** A list is a run of statements; `undefined` leaves the hole empty. */
type Hole = Code | Data | undefined | readonly (Code | undefined)[];

/** Also escapes what could end a `<script>` element, or hide from someone reading the output. */
const UNSAFE = /[<\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;

function fill(hole: Hole): string {
  if (hole instanceof Code) return hole.text;
  if (hole === undefined) return "";
  if (typeof hole === "string") return JSON.stringify(hole).replace(UNSAFE, escapeUnit);
  if (typeof hole === "boolean" || hole === null) return String(hole);
  if (typeof hole === "number" || typeof hole === "bigint") {
    const text = typeof hole === "bigint" ? `${hole}n` : String(hole);
    return hole < 0 ? `(${text})` : text;
  }
  let text = "";
  for (const statement of hole) if (statement) text += `${fill(statement)}\n`;
  return text;
}

export function js(parts: TemplateStringsArray, ...holes: Hole[]): Code {
  let text = parts[0]!;
  for (let i = 0; i < holes.length; i++) text += fill(holes[i]) + parts[i + 1]!;
  return new Code(text);
}

export const isIdentifier = (name: string): boolean => /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name);

export function identifier(name: string): Code {
  if (!/^[A-Za-z_]\w*$/.test(name) && !isIdentifier(name)) throw new Error("The code generator made a bad name");
  return new Code(name);
}

function join(holes: readonly Hole[], separator: string): Code {
  return new Code(
    holes
      .filter(hole => hole !== undefined)
      .map(fill)
      .join(separator),
  );
}

export const commas = (holes: readonly Hole[]): Code => join(holes, ", ");

/** The conditions joined by `&&`; each must bind at least as tightly. */
export const allOf = (conditions: readonly (Code | undefined)[]): Code =>
  conditions.some(Boolean) ? join(conditions, " && ") : js`true`;

export const anyOf = (conditions: readonly (Code | undefined)[]): Code => join(conditions, " || ");

/** Lays code out for reading. No string literal spans lines or ends one, so braces at the ends of lines are blocks. */
export function format(code: Code): string {
  let depth = 0;
  let text = "";
  let previous = "";
  for (const untrimmed of code.text.replace(/\}\n\s*else /g, "} else ").split("\n")) {
    const line = untrimmed.trim();
    // A return straight after another is never reached.
    if (line === "" || (line.startsWith("return") && previous.startsWith("return"))) continue;
    previous = line;
    if (line.startsWith("}")) depth--;
    text += `${line.startsWith("function") && text ? "\n" : ""}${"  ".repeat(Math.min(depth, 40))}${line}\n`;
    if (line.endsWith("{")) depth++;
  }
  return text;
}
