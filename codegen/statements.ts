// JavaScript statements as a small tree, and its printer.
import { hasOwn } from "../src/runtime/own.js";
import { js, type Code } from "./code.js";

interface Simple {
  readonly kind: "simple";
  readonly text: string;
  /** Whether control never reaches the next statement. */
  readonly jumps: boolean;
}

interface If {
  readonly kind: "if";
  readonly condition: Code;
  readonly then: Block;
  readonly otherwise: Block;
}

/** A loop, a function, or anything else with a body in braces. */
interface Compound {
  readonly kind: "compound";
  readonly header: Code;
  readonly body: Block;
  readonly footer: Code | undefined;
}

export type CodeStatement = Simple | If | Compound;

/** Statements in order, nested in any way. One that is left out is `undefined` or `false`. */
export type Block = CodeStatement | undefined | false | readonly Block[];

const simple = (text: string, jumps = false): CodeStatement => ({ kind: "simple", text, jumps });

export const BLANK_LINE = simple("");
export const CONTINUE = simple("continue;", true);

export const run = (code: Code): CodeStatement => simple(`${code.text};`);
export const comment = (words: Code): CodeStatement => simple(`// ${words.text}`);
export const declare = (name: Code, value: Code): CodeStatement => simple(`const ${name.text} = ${value.text};`);
export const declareLet = (name: Code, value?: Code): CodeStatement =>
  simple(`let ${name.text}${value ? ` = ${value.text}` : ""};`);
export const breakOut = (label: Code): CodeStatement => simple(`break ${label.text};`, true);

export const returns = (value?: Code | boolean | null): CodeStatement =>
  simple(value === undefined ? "return;" : `return ${js`${value}`.text};`, true);

export const when = (condition: Code, then: Block, otherwise?: Block): CodeStatement => ({
  kind: "if",
  condition,
  then,
  otherwise,
});

export const braces = (header: Code, body: Block, footer?: Code): CodeStatement => ({
  kind: "compound",
  header,
  body,
  footer,
});

/** The statements of a block, up to the first that jumps. */
function reachable(block: Block, into: CodeStatement[] = []): CodeStatement[] {
  const last = into.at(-1);
  if (!block || (last?.kind === "simple" && last.jumps)) return into;
  if (hasOwn(block, "kind")) into.push(block);
  else for (const part of block) reachable(part, into);
  return into;
}

/** Takes one line, and for an `if` without braces the statement that belongs to it. */
export type Writer = (depth: number, text: string, consequent?: string) => void;

function printIf({ condition, then, otherwise }: If, depth: number, write: Writer, opening = ""): void {
  const [thens, others] = [reachable(then), reachable(otherwise)];
  const head = `${opening}if (${condition.text})`;
  if (!opening && others.length === 0 && thens.length === 1 && thens[0]!.kind === "simple") {
    return write(depth, head, thens[0]!.text);
  }
  write(depth, `${head} {`);
  print(thens, write, depth + 1);
  if (others.length === 1 && others[0]!.kind === "if") return printIf(others[0] as If, depth, write, "} else ");
  if (others.length > 0) write(depth, "} else {");
  print(others, write, depth + 1);
  write(depth, "}");
}

export function print(block: Block, write: Writer, depth = 0): void {
  for (const statement of reachable(block)) {
    if (statement.kind === "simple") write(depth, statement.text);
    else if (statement.kind === "if") printIf(statement, depth, write);
    else {
      write(depth, `${statement.header.text} {`);
      print(statement.body, write, depth + 1);
      write(depth, `}${statement.footer?.text ?? ""}`);
    }
  }
}

/** The text to evaluate, which nobody reads. */
export function unformatted(block: Block): string {
  let text = "";
  print(block, (_, line, consequent = "") => (text += `${line}${consequent}\n`));
  return text;
}
