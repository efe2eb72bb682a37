// Byte operations, through Node's `Buffer` where there is one, because its searches are native.

export const [TAB, LF, CR, RS, SPACE, QUOTE, COMMA, COLON, BACKSLASH] = [9, 10, 13, 30, 32, 34, 44, 58, 92];
export const [OPEN_BRACKET, CLOSE_BRACKET, OPEN_BRACE, CLOSE_BRACE] = [91, 93, 123, 125];

export const [STAR, SLASH] = [42, 47];

export const NEWLINE = Uint8Array.of(LF);

/** Not a byte of UTF-8, so the record that holds it is reported, with its line. */
export const INVALID = Uint8Array.of(0xff);

const { Buffer: GlobalBuffer } = globalThis as Partial<typeof globalThis>;
/** npm's polyfill lacks this method. Its searches are slow, and refuse a plain `Uint8Array`. */
const NodeBuffer = GlobalBuffer && "latin1Slice" in GlobalBuffer.prototype ? GlobalBuffer : undefined;

/** The same bytes, with the fastest `indexOf` that the host has. */
export const searchable = (bytes: Uint8Array): Uint8Array =>
  NodeBuffer ? NodeBuffer.from(bytes.buffer, bytes.byteOffset, bytes.length) : bytes;

/** Where `needle` next occurs in `searchable` bytes, or -1. */
export function find(bytes: Uint8Array, needle: Uint8Array, from: number): number {
  if (NodeBuffer?.isBuffer(bytes)) return bytes.indexOf(needle, from);
  for (let at = bytes.indexOf(needle[0]!, from); at >= 0; at = bytes.indexOf(needle[0]!, at + 1)) {
    if (needle.every((byte, i) => bytes[at + i] === byte)) return at;
  }
  return -1;
}

/** Always a copy, with a buffer of its own that can be moved to another thread. */
export function concat(parts: readonly Uint8Array[]): Uint8Array {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const bytes = NodeBuffer ? NodeBuffer.allocUnsafeSlow(length) : new Uint8Array(length);
  parts.reduce((offset, part) => (bytes.set(part, offset), offset + part.length), 0);
  return bytes;
}

/** Bytes that are added at one end and dropped at the other. The memory is used again, as fresh memory is slow. */
export class ByteBuffer {
  length = 0;
  private memory = searchable(new Uint8Array(0));

  /** Valid until the next change. */
  get bytes(): Uint8Array {
    return this.memory.subarray(0, this.length);
  }

  append(more: Uint8Array): Uint8Array {
    const needed = this.length + more.length;
    if (needed > this.memory.length) {
      const larger = searchable(new Uint8Array(2 * needed));
      larger.set(this.bytes);
      this.memory = larger;
    }
    this.memory.set(more, this.length);
    this.length = needed;
    return this.bytes;
  }

  drop(count: number): void {
    if (count > 0) this.memory.copyWithin(0, count, this.length);
    this.length -= count;
  }
}

export function countLines(bytes: Uint8Array): number {
  let count = 0;
  for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1)) count++;
  return count;
}

export const startsCharacter = (byte: number): boolean => (byte & 0xc0) !== 0x80;

/** Counts the characters on a line before each of some rising positions, without going over any byte twice. */
export class Column {
  private at = 0;

  constructor(private count: number) {}

  /** `bytes` are those from `offset` on. ASCII is counted four bytes at a time, since a minified file is all one line. */
  before(position: number, bytes: Uint8Array, offset = 0): number {
    const part = bytes.subarray(this.at - offset, position - offset);
    const words = new DataView(part.buffer, part.byteOffset, part.length);
    let at = part.lastIndexOf(LF) + 1;
    for (this.count = at > 0 ? 0 : this.count; at < part.length;) {
      const run = at + 4 <= part.length && (words.getInt32(at) & 0x80808080) === 0 ? 4 : 1;
      if (startsCharacter(part[at]!)) this.count += run;
      at += run;
    }
    this.at += part.length;
    return this.count;
  }
}

export const isSpace = (byte: number | undefined): boolean => byte === SPACE || byte === CR || byte === TAB;
export const isBlank = (byte: number | undefined): boolean => byte === LF || isSpace(byte);

export function skipBlanks(bytes: Uint8Array, at: number): number {
  while (isBlank(bytes[at])) at++;
  return at;
}

/** The same, within a line. */
export function skipSpaces(bytes: Uint8Array, at: number): number {
  while (isSpace(bytes[at])) at++;
  return at;
}

/** The position just past the last byte between the two that is not blank. */
export function trimEnd(bytes: Uint8Array, start: number, end: number): number {
  while (end > start && isBlank(bytes[end - 1])) end--;
  return end;
}

const encoder = new TextEncoder();
export const encode = (text: string): Uint8Array => encoder.encode(text);

export const BOM: readonly number[] = [0xef, 0xbb, 0xbf];
export const BOM_LENGTH = 3;
export const isBomAt = (bytes: Uint8Array, at: number): boolean =>
  bytes[at] === BOM[0] && bytes[at + 1] === BOM[1] && bytes[at + 2] === BOM[2];

export function lineEndFrom(bytes: Uint8Array, from: number): number {
  const end = bytes.indexOf(LF, from);
  return end < 0 ? bytes.length : end;
}
