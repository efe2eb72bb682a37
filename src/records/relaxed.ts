// Turns comments and trailing commas into spaces, so that the rest is JSON, on the same lines and columns.
import { expectsMore } from "./boundaries.js";
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COMMA,
  concat,
  CR,
  isBlank,
  LF,
  QUOTE,
  SLASH,
  SPACE,
  STAR,
  startsCharacter,
} from "./bytes.js";
import type { Chunks } from "./chunks.js";
import { MALFORMED, StreamFault } from "./errors.js";

/** A comma this far from the next token is let go, so that memory stays flat. */
const MAX_HELD = 1 << 20;

type State = "code" | "slash" | "string" | "escape" | "line comment" | "block comment" | "star" | "text";

class Relaxer {
  private state: State = "code";
  private previous = COMMA;
  private output = new Uint8Array(0);
  private length = 0;
  /** Where the output has a comma that may turn out to be trailing, or -1. */
  private comma = -1;
  /** How much of the output has been given out. */
  private given = 0;

  push(chunk: Uint8Array): Uint8Array {
    this.makeRoom(chunk.length + 1);
    for (let i = 0; i < chunk.length; i++) this.take(chunk[i]!);
    if (this.length - this.comma > MAX_HELD) this.comma = -1;
    this.given = this.comma < 0 ? this.length : this.comma;
    return this.output.subarray(0, this.given);
  }

  get isInComment(): boolean {
    return this.state === "block comment" || this.state === "star";
  }

  end(): Uint8Array {
    if (this.state === "slash") this.token(SLASH);
    return this.output.subarray(this.given, this.length);
  }

  private makeRoom(count: number): void {
    if (this.given > 0) this.output.copyWithin(0, this.given, this.length);
    this.length -= this.given;
    if (this.comma >= 0) this.comma -= this.given;
    if (this.length + count <= this.output.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.output.subarray(0, this.length));
    this.output = larger;
  }

  private write(byte: number): void {
    this.output[this.length++] = byte;
  }

  private token(byte: number): void {
    if (this.comma >= 0 && (byte === CLOSE_BRACE || byte === CLOSE_BRACKET)) this.output[this.comma] = SPACE;
    // In `[,]` and `[1,,]` the comma follows no value, and stays a mistake.
    this.comma = byte === COMMA && !expectsMore(this.previous) ? this.length : -1;
    this.previous = byte;
    this.state = byte === QUOTE ? "string" : "code";
    this.write(byte);
  }

  private take(byte: number): void {
    const { state } = this;
    if (state === "string" || state === "escape") {
      const isEnd = byte === LF || (byte === QUOTE && state === "string");
      this.state = isEnd ? "code" : byte === BACKSLASH && state === "string" ? "escape" : "string";
      this.write(byte);
    } else if (state === "text") {
      if (byte === LF) this.state = "code";
      this.write(byte);
    } else if (state === "code") {
      if (isBlank(byte)) this.write(byte);
      else if (byte === SLASH) this.state = "slash";
      else this.token(byte);
    } else if (state !== "slash") this.inComment(byte);
    else if (byte === SLASH || byte === STAR) {
      this.state = byte === SLASH ? "line comment" : "block comment";
      this.write(SPACE);
      this.write(SPACE);
    } else {
      // The line is not JSON, so a `/*` later in it, as in `GET /api/*`, begins no comment.
      this.token(SLASH);
      this.state = "text";
      this.take(byte);
    }
  }

  private inComment(byte: number): void {
    const { state } = this;
    if (state === "line comment") this.state = byte === LF || byte === CR ? "code" : state;
    else this.state = byte === STAR ? "star" : state === "star" && byte === SLASH ? "code" : "block comment";
    if (startsCharacter(byte)) this.write(byte === LF || byte === CR ? byte : SPACE);
  }
}

export async function* relax(chunks: Chunks): Chunks {
  const relaxer = new Relaxer();
  for await (const chunk of chunks) yield relaxer.push(chunk);
  yield relaxer.end();
  if (relaxer.isInComment) throw new StreamFault("A comment that begins with /* does not end", MALFORMED);
}

/** The same for text that is all there. With a comment that does not end, it is left as it is. */
export function relaxWhole(bytes: Uint8Array): Uint8Array {
  const relaxer = new Relaxer();
  const relaxed = concat([relaxer.push(bytes), relaxer.end()]);
  return relaxer.isInComment ? bytes : relaxed;
}
