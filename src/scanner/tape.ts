// Makes JavaScript values of the tokens that the scanner wrote. See protocol.ts for the format.
import { parseExact } from "../runtime/json/parse.js";
import { define } from "../runtime/own.js";
import * as protocol from "./protocol.js";

// V8 treats these as constants, which it does not do for imports.
const { ARRAY, ASCII, DIGITS, DOUBLE, END, FALSE, NULL, OBJECT, TEXT, TOKEN_SIZE, TRUE, UNNAMED, UTF8 } = protocol;
const TOKEN_WORDS = TOKEN_SIZE / 4;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const { fromCharCode } = String;

/** Is told where values are, in the order of the text. Only a member has a `name`. */
export interface TapeVisitor {
  enter(name: string | undefined, start: number): void;
  leave(end: number): void;
  /** In the place of both, for a value that the tape has only as text. */
  unread(name: string | undefined, start: number, end: number): void;
}

/** Valid until the memory grows. */
export class Tape {
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  private readonly doubles: Float64Array;
  /** The word at which the next token begins. */
  private next = 0;
  private isExact = true;

  constructor(memory: ArrayBuffer) {
    this.bytes = new Uint8Array(memory);
    this.words = new Int32Array(memory);
    this.doubles = new Float64Array(memory);
  }

  /** The value whose first token is at this address. */
  read(address: number, names: readonly string[], isExact: boolean): unknown {
    this.isExact = isExact;
    this.next = address >> 2;
    return this.value(names);
  }

  private value(names: readonly string[]): unknown {
    const { words, next: token } = this;
    this.next += TOKEN_WORDS;
    switch (words[token]) {
      case DOUBLE:
        return this.doubles[(token >> 1) + 1];
      case ASCII:
        return this.ascii(words[token + 2]!, words[token + 3]!);
      case OBJECT: {
        const object: Record<string, unknown> = {};
        while (words[this.next] !== END) {
          const number = words[this.next + 1]!;
          if (number === UNNAMED) define(object, this.value(names) as string, this.value(names));
          else object[names[number]!] = this.value(names);
        }
        this.next += TOKEN_WORDS;
        return object;
      }
      case ARRAY: {
        const array: unknown[] = [];
        while (words[this.next] !== END) array.push(this.value(names));
        this.next += TOKEN_WORDS;
        return array;
      }
      case NULL:
        return null;
      case FALSE:
        return false;
      case TRUE:
        return true;
      case UTF8:
        return this.text(words[token + 2]!, words[token + 3]!);
      case DIGITS:
        return Number(this.ascii(words[token + 2]!, words[token + 3]!));
      default:
        return (this.isExact ? parseExact : JSON.parse)(this.text(words[token + 2]!, words[token + 3]!));
    }
  }

  /** Visits the same tokens as `read`. Positions are counted from `origin`. */
  walk(address: number, names: readonly string[], origin: number, visitor: TapeVisitor): void {
    this.next = address >> 2;
    this.visit(undefined, names, origin, visitor);
  }

  private visit(name: string | undefined, names: readonly string[], origin: number, visitor: TapeVisitor): void {
    const { words } = this;
    let token = this.next;
    const kind = words[token];
    const quotes = kind === ASCII || kind === UTF8 ? 1 : 0;
    const start = words[token + 2]! - origin - quotes;
    this.next += TOKEN_WORDS;
    if (kind === TEXT) return visitor.unread(name, start, words[token + 3]! - origin);
    visitor.enter(name, start);
    if (kind === OBJECT || kind === ARRAY) {
      while (words[(token = this.next)] !== END) {
        const number = words[token + 1]!;
        const isUnnamed = kind === OBJECT && number === UNNAMED;
        this.visit(
          kind === ARRAY ? undefined : isUnnamed ? (this.value(names) as string) : names[number],
          names,
          origin,
          visitor,
        );
      }
      this.next += TOKEN_WORDS;
    }
    visitor.leave(words[token + 3]! - origin + quotes);
  }

  private text(start: number, end: number): string {
    return decoder.decode(this.bytes.subarray(start, end));
  }

  /** A call to the decoder costs as much as making thirty characters here does. */
  private ascii(start: number, end: number): string {
    if (end - start > 32) return this.text(start, end);
    const b = this.bytes;
    let text = "";
    let i = start;
    for (; i + 4 <= end; i += 4) text += fromCharCode(b[i]!, b[i + 1]!, b[i + 2]!, b[i + 3]!);
    if (end - i === 3) return text + fromCharCode(b[i]!, b[i + 1]!, b[i + 2]!);
    return i === end ? text : text + (end - i === 2 ? fromCharCode(b[i]!, b[i + 1]!) : fromCharCode(b[i]!));
  }
}
