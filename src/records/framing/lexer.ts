// Finds the structure of JSON text, and checks nothing. It can stop at any byte, and go on when there are more.
import { BACKSLASH, BOM, CLOSE_BRACE, CLOSE_BRACKET, COLON, COMMA, encode, isSpace, LF, OPEN_BRACE } from "../bytes.js";
import { OPEN_BRACKET, QUOTE, RS } from "../bytes.js";
import { MAX_NESTING } from "../errors.js";

/** In the place of a token: the bytes have run out for now, or for good, or a line has ended inside a string. */
export const [MORE, END, CUT] = [-1, -2, -3];

/** A step that pauses whenever it needs more bytes. */
export type Waiting<Result = void> = Generator<void, Result, void>;

export const isOpening = (token: number | undefined): boolean => token === OPEN_BRACE || token === OPEN_BRACKET;
export const isClosing = (token: number | undefined): boolean => token === CLOSE_BRACE || token === CLOSE_BRACKET;
/** Whether a value comes after this token, and whether one comes before it. */
export const expectsMore = (token: number): boolean => token === COMMA || token === COLON || isOpening(token);
export const continues = (token: number | undefined): boolean => token === COMMA || token === COLON || isClosing(token);
/** Files joined with `cat` can have a byte-order mark before any record. */
export const isBoundary = (token: number): boolean => token === END || token === RS || token === BOM[0];

/** Positions count from the start of the input, of which `bytes` is the part from `offset` on. */
export class Lexer {
  at = 0;
  line = 1;
  lineStart = 0;
  /** The last token other than a line feed. */
  previous = 0;
  /** Whether the separator of RFC 7464 ends a string, as a line feed does. */
  isInSequence = false;
  /** Where each bracket is that `passValue` left open. */
  unclosed: number[] = [];
  /** Where `passValue` last went deeper than `MAX_NESTING`. */
  protected tooDeepAt = -1;
  protected offset = 0;
  /** Where a look ahead has to end. */
  private stop = Infinity;
  private length = 0;
  private atLength = MORE;
  private state: "code" | "string" | "escape" = "code";

  /** `end` is where the input ends, once that is known. */
  constructor(
    protected bytes: Uint8Array,
    private end = Infinity,
  ) {
    this.show(bytes);
  }

  /** Gives the lexer other bytes, or another end. */
  show(bytes: Uint8Array, offset = this.offset, end = this.end): void {
    [this.bytes, this.offset, this.end] = [bytes, offset, end];
    this.stopAt(this.stop);
  }

  protected stopAt(stop: number): void {
    this.stop = stop;
    this.length = Math.min(this.bytes.length, stop - this.offset) | 0;
    this.atLength = this.hasAll || this.offset + this.length === stop ? END : MORE;
  }

  protected get hasAll(): boolean {
    return this.offset + this.bytes.length === this.end;
  }

  protected get isAtStop(): boolean {
    return this.at === this.stop;
  }

  /** The first byte of the next token, which is left unread. A line feed is a token. */
  peek(): number {
    const { bytes, length } = this;
    let i = this.at - this.offset;
    while (i < length && isSpace(bytes[i])) i++;
    this.at = this.offset + i;
    return i < length ? bytes[i]! : this.atLength;
  }

  /** Reads a token, and gives its first byte. A string is one token, and so is every other byte. */
  next(): number {
    let token = QUOTE;
    if (this.state === "code" && (token = this.peek()) >= 0) this.at++;
    if (token === QUOTE) token = this.restOfString();
    if (token === LF) [this.line, this.lineStart] = [this.line + 1, this.at];
    else if (token !== MORE && token !== END) this.previous = token;
    return token;
  }

  private restOfString(): number {
    const { bytes, length, isInSequence } = this;
    let [i, isEscaped] = [this.at - this.offset, this.state === "escape"];
    for (; i < length; i++) {
      const byte = bytes[i];
      if (byte === LF || (byte === QUOTE && !isEscaped) || (byte === RS && isInSequence)) break;
      isEscaped = byte === BACKSLASH && !isEscaped;
    }
    const token = i === length ? this.atLength : bytes[i] === QUOTE ? QUOTE : CUT;
    this.at = this.offset + i + Number(token === QUOTE);
    this.state = token !== MORE ? "code" : isEscaped ? "escape" : "string";
    return token;
  }

  /** Passes the rest of the line without looking at its tokens, and says whether it has ended. */
  skipLine(): boolean {
    const lineFeed = this.bytes.indexOf(LF, this.at - this.offset);
    this.at = this.offset + (lineFeed < 0 || lineFeed > this.length ? this.length : lineFeed);
    return this.peek() !== MORE;
  }

  /** As `peek`, across lines. */
  *peekToken(): Waiting<number> {
    for (let token; ;) {
      while ((token = this.peek()) === MORE) yield;
      if (token !== LF) return token;
      this.next();
    }
  }

  /**
   * Passes an array, an object or a string. It gives up where that cannot be JSON any more: at the end of a line inside a
   * string, or at a line that begins a value where a comma is due.
   */
  *passValue(): Waiting<boolean> {
    const unclosed: number[] = (this.unclosed = []);
    for (let depth = 0, token; ;) {
      while ((token = this.next()) === MORE) yield;
      if (isOpening(token) && ++depth <= MAX_NESTING) unclosed.push(this.at - 1);
      else if (isOpening(token)) this.tooDeepAt = this.tooDeepAt > unclosed[0]! ? this.tooDeepAt : this.at;
      else if (isClosing(token) && depth-- <= MAX_NESTING) unclosed.pop();
      else if (token === LF) {
        while ((token = this.peek()) === MORE) yield;
        const beginsValue = isOpening(token) || (this.at === this.lineStart && token !== LF && !continues(token));
        if (isBoundary(token) || (beginsValue && !expectsMore(this.previous))) return false;
      } else if (token === RS && this.isInSequence) return (this.at--, false);
      else if (token < 0) return false;
      if (depth === 0) return true;
    }
  }

  /** Passes the rest of an element or a member, whatever it holds, and gives the comma or bracket after it. */
  *passElement(): Waiting<number> {
    for (let depth = 0, token; ;) {
      while ((token = this.next()) === MORE) yield;
      if (isOpening(token)) depth++;
      else if (isClosing(token) ? depth-- === 0 : token === END || (token === COMMA && depth === 0)) return token;
    }
  }
}

/** The position just past the bracket that closes the one at `start`, or -1 if there is none. */
export function closingOf(bytes: Uint8Array, start: number): number {
  const lexer = new Lexer(bytes, bytes.length);
  lexer.at = start;
  return lexer.passValue().next().value ? lexer.at : -1;
}

/** `JSON.parse` would take gigabytes to find this out. Counting the brackets, which is quick, nearly always says no. */
export function isTooDeep(text: Uint8Array | string): boolean {
  const bytes = typeof text === "string" ? encode(text) : text;
  let count = 0;
  for (let at = 0; at < bytes.length && count <= MAX_NESTING; at++) count += Number(isOpening(bytes[at]));
  const lexer = new Lexer(bytes, bytes.length);
  for (let depth = 0, token; count > MAX_NESTING && (token = lexer.next()) !== END;) {
    if ((depth += Number(isOpening(token)) - Number(isClosing(token))) > MAX_NESTING) return true;
  }
  return false;
}
