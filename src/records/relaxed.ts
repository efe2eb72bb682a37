// Turns comments and trailing commas into spaces, so that the rest is JSON, on the same lines and columns.
import { ByteBuffer, concat, CR, LF, SLASH, SPACE, STAR, COMMA, startsCharacter } from "./bytes.js";
import type { Chunks } from "./chunks.js";
import { MALFORMED, StreamFault } from "./errors.js";
import { expectsMore, isClosing, Lexer, MORE } from "./framing/lexer.js";

/** A comma this far from the next token is let go, so that memory stays flat. */
const MAX_HELD = 1 << 20;

class Relaxer {
  private state: "code" | "slash" | "line comment" | "block comment" | "star" | "text" = "code";
  private readonly lexer = new Lexer(new Uint8Array(0));
  private readonly output = new ByteBuffer();
  private previous = COMMA;
  /** Where the output has a comma that may turn out to be trailing. It is negative if there is none. */
  private comma = -1;
  /** How much of the output has been given out. */
  private given = 0;

  /** Copies the chunk to the output, and changes it there. */
  push(chunk: Uint8Array): Uint8Array {
    const { lexer, output, given } = this;
    output.drop(given);
    [this.comma, lexer.at] = [this.comma - given, output.length];
    const bytes = output.append(chunk);
    lexer.show(bytes);
    let length = lexer.at;
    while (lexer.at < bytes.length) {
      const from = lexer.at;
      if (this.state === "code") this.token(lexer.next(), bytes, length + lexer.at - from - 1);
      else if (!this.keepsByte(bytes, length)) continue;
      if (length < from) bytes.copyWithin(length, from, lexer.at);
      length += lexer.at - from;
    }
    output.length = length;
    if (length - this.comma > MAX_HELD) this.comma = -1;
    this.given = this.comma >= 0 ? this.comma : length - Number(this.state === "slash");
    return bytes.subarray(0, this.given);
  }

  get isInComment(): boolean {
    return this.state === "block comment" || this.state === "star";
  }

  end(): Uint8Array {
    return this.output.bytes.subarray(this.given);
  }

  /** `at` is where the token's last byte goes. */
  private token(token: number, bytes: Uint8Array, at: number): void {
    if (token === SLASH) this.state = "slash";
    if (token === SLASH || token === LF || token === MORE) return;
    if (this.comma >= 0 && isClosing(token)) bytes[this.comma] = SPACE;
    // In `[,]` and `[1,,]` the comma follows no value, and stays a mistake.
    this.comma = token === COMMA && !expectsMore(this.previous) ? at : -1;
    this.previous = token;
  }

  /** Reads a byte of a comment, in which one space stands for all the bytes of a character. */
  private keepsByte(bytes: Uint8Array, length: number): boolean {
    const [{ state }, at] = [this, this.lexer.at++];
    const byte = bytes[at]!;
    if (state === "text" || (state === "slash" && byte !== SLASH && byte !== STAR)) {
      // The line is not JSON, so a `/*` later in it, as in `GET /api/*`, begins no comment.
      [this.state, this.comma, this.previous] = [byte === LF ? "code" : "text", -1, SLASH];
      return true;
    }
    if (state === "slash") [this.state, bytes[length - 1]] = [byte === SLASH ? "line comment" : "block comment", SPACE];
    else if (state === "line comment") this.state = byte === LF || byte === CR ? "code" : state;
    else this.state = byte === STAR ? "star" : state === "star" && byte === SLASH ? "code" : "block comment";
    if (byte !== LF && byte !== CR) bytes[at] = SPACE;
    return startsCharacter(byte);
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
