// What the grammar's actions call. The parser owns the nodes that it is making, so these set spans and links in place.
import { clip, SqlJsonPathError, SqlJsonPathSyntaxError, type Site, type Span } from "../runtime/errors.js";
import * as build from "./build.js";
import { methodHint } from "./hints.js";
import { MAX_NESTING, tooDeep } from "./limits.js";
import { isMethodName, isOwnFunction, type Functions } from "./methods.js";
import type { InfixNode, MethodNode, Node, SubscriptNode } from "./nodes.js";
import { endOf, namesIn } from "./roles.js";

export function refuse(reason: string, site: Site, code = "42601"): never {
  throw new SqlJsonPathSyntaxError(code, reason, site);
}

/** Gives a builder's error its place in the text. */
function located(site: Site, make: () => Node): Node {
  try {
    return make();
  } catch (error) {
    if (error instanceof SqlJsonPathError) refuse(error.reason, site, error.code);
    throw error;
  }
}

const spanning = (node: Node, start: number, end: number): Node => Object.assign(node, { span: { start, end } });

export const number = (literal: string, site: Site): Node => located(site, () => build.number(literal));

/** Only ASCII letters, so that the Kelvin sign is not a k. */
export const foldCase = (word: string): string => word.replace(/[A-Z]/g, letter => letter.toLowerCase());

export function call(word: string, args: readonly Node[], site: Site, functions: Functions | undefined): Node {
  const name = foldCase(word);
  if (!isMethodName(name)) {
    if (isOwnFunction(word, functions)) return { kind: "method", name: word, args } as MethodNode;
    refuse(`There is no method .${clip(word)}()${methodHint(word, Object.keys(functions ?? {}))}`, site);
  }
  return located(site, () => build.method(name, args));
}

interface ParsedOperation {
  readonly operator: InfixNode["operator"];
  readonly right: Node;
  readonly end: number;
}

export const chain = (head: Node, tail: readonly ParsedOperation[], start: number): Node =>
  tail.reduce((left, { operator, right, end }) => spanning(build.binary(operator, left, right), start, end), head);

export function signed(signs: readonly { operator: "+" | "-"; start: number }[], operand: Node, end: number): Node {
  if (signs.length > MAX_NESTING) throw tooDeep();
  return signs.reduceRight((node, { operator, start }) => spanning(build.unary(operator, node), start, end), operand);
}

export function applied(head: Node, rest: { accessors: Node[]; startsWith: Node | null }, { start, end }: Span): Node {
  let tail = head;
  for (const next of rest.accessors) {
    tail = endOf(tail);
    Object.assign(tail, { next });
  }
  return rest.startsWith ? spanning(build.binary("starts with", head, rest.startsWith), start, end) : head;
}

/** In the js dialect, `["name"]` is a member. */
export function brackets(subscripts: readonly [SubscriptNode, ...SubscriptNode[]], extras: boolean): Node {
  const node = build.arrayIndex(subscripts);
  const names = extras ? namesIn(node) : undefined;
  return names?.length === 1 ? build.key(names[0]!) : node;
}

/** A string or name once its escapes are read. PostgreSQL's text cannot hold what this refuses. */
export function text(value: string, site: Site): string {
  if (value.includes("\0")) refuse("A path cannot hold the character U+0000", site, "22P05");
  if (/\p{Surrogate}/u.test(value)) refuse("This text has half of a surrogate pair", site, "22P02");
  return value;
}

export function codePoint(digits: string, site: Site): string {
  const code = parseInt(digits, 16);
  return code > 0x10ffff ? refuse("This escape is beyond Unicode", site) : String.fromCodePoint(code);
}

export const escaped = (character: string): string => "\b\f\n\r\t\v"["bfnrtv".indexOf(character)] ?? character;
