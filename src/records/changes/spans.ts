// Finds where in valid JSON text the values of a tree of matches are, and which members a later one of the same name hides.
import type { Branch } from "../../change/tree.js";
import { stringEnd } from "../../runtime/json/tokens.js";
import type { Key } from "../../runtime/places.js";
import type { TapeVisitor } from "../../scanner/tape.js";
import { CLOSE_BRACE, CLOSE_BRACKET, COLON, COMMA, isBlank, OPEN_BRACE, OPEN_BRACKET, QUOTE } from "../bytes.js";
import { codeAt, stringOf, type JsonText } from "./text.js";

/** One value of the text. */
export class Span {
  end = 0;
  /** Whether it is, or has inside it, a value at the place of a match. */
  holdsMatch = false;
  /** Whether `JSON.parse` takes a later member of the same name instead. */
  isShadowed = false;
  /** What has been met inside it, while it is open. */
  members: Map<string, Span> | undefined = undefined;
  elements = 0;

  constructor(
    readonly parent: Span | undefined,
    readonly key: Key,
    readonly start: number,
    readonly branch: Branch | undefined,
  ) {}
}

const isClosing = (code: number): boolean => code === CLOSE_BRACE || code === CLOSE_BRACKET;
const isOpening = (code: number | undefined): boolean => code === OPEN_BRACE || code === OPEN_BRACKET;

/** For a string that was decoded from bytes: where in those each unit was. It must be asked in order. */
function byteOffsets(json: string): (index: number) => number {
  let [read, bytes] = [0, 0];
  return index => {
    for (; read < index; read++) {
      const unit = json.charCodeAt(read);
      // Each half of a surrogate pair stands for two of its four bytes.
      bytes += unit < 0x80 ? 1 : unit < 0x800 || (unit & 0xf800) === 0xd800 ? 2 : 3;
    }
    return bytes;
  };
}

export class Spans implements TapeVisitor {
  readonly shadowed: Span[] = [];
  /** A later copy takes the place of an earlier one. */
  private readonly byBranch = new Map<Branch, Span>();
  private open: Span | undefined = undefined;

  constructor(
    private readonly text: JsonText,
    private readonly root: Branch | undefined,
  ) {}

  of(branch: Branch): Span {
    return this.byBranch.get(branch)!;
  }

  enter(name: string | undefined, start: number): void {
    const parent = this.open;
    const key = name ?? (parent ? parent.elements++ : "");
    const span = (this.open = new Span(parent, key, start, parent ? parent.branch?.find(key) : this.root));
    if (name === undefined || !parent) return;
    const earlier = (parent.members ??= new Map()).get(name);
    parent.members.set(name, span);
    if (earlier) {
      earlier.isShadowed = true;
      this.shadowed.push(earlier);
    }
  }

  leave(end: number): void {
    const span = this.open!;
    span.end = end;
    span.members = undefined;
    if (span.branch) this.byBranch.set(span.branch, span);
    span.holdsMatch ||= span.branch?.change !== undefined;
    if ((this.open = span.parent)) span.parent.holdsMatch ||= span.holdsMatch;
  }

  unread(name: string | undefined, start: number, end: number): void {
    if (isOpening(codeAt(this.text, start))) return this.lex(name, start, end);
    this.enter(name, start);
    this.leave(end);
  }

  /** Visits every value in a range, without the scanner. */
  lex(outerName: string | undefined, start: number, end: number): void {
    const json = stringOf(this.text, start, end);
    const offsetOf = json.length === end - start ? (index: number) => index : byteOffsets(json);
    let name = outerName;
    for (let at = 0, next; at < json.length; at = next) {
      const code = json.charCodeAt(at);
      next = at + 1;
      if (isClosing(code)) this.leave(start + offsetOf(next));
      if (isClosing(code) || code === COMMA || code === COLON || isBlank(code)) continue;
      if (code === QUOTE) next = stringEnd(json, at);
      if (name === undefined && this.open && codeAt(this.text, this.open.start) === OPEN_BRACE) {
        name = json.slice(at + 1, next - 1);
        if (name.includes("\\")) name = JSON.parse(`"${name}"`) as string;
        continue;
      }
      this.enter(name, start + offsetOf(at));
      name = undefined;
      if (isOpening(code)) continue;
      if (code !== QUOTE) while (/[\w.+-]/.test(json.charAt(next))) next++;
      this.leave(start + offsetOf(next));
    }
  }
}
