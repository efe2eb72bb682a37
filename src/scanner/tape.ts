// Makes JavaScript values of the tokens that the scanner wrote. See protocol.ts for the format.
import { parseExact } from "../json/parse.js";
import { define } from "../runtime/own.js";
import * as protocol from "./protocol.js";

// V8 treats these as constants, which it does not do for imports.
const { ARRAY, ASCII, DOUBLE, END, FALSE, NULL, OBJECT, TOKEN_SIZE, TRUE, UNNAMED, UTF8 } = protocol;
const TOKEN_WORDS = TOKEN_SIZE / 4;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const { fromCharCode } = String;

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
      default:
        return (this.isExact ? parseExact : JSON.parse)(this.text(words[token + 2]!, words[token + 3]!));
    }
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
