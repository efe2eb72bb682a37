/** Data for the scanner, as it is being written. Positions count 32-bit words, and addresses count bytes. */
export class Words {
  private readonly words: number[];

  constructor(start: Iterable<number> = []) {
    this.words = [...start];
  }

  /** Gives the position of the first of `count` new words. */
  allocate(count: number): number {
    for (let i = 0; i < count; i++) this.words.push(0);
    return this.words.length - count;
  }

  set(position: number, ...values: number[]): void {
    values.forEach((value, i) => (this.words[position + i] = value));
  }

  /** Gives their address. WebAssembly's words are little-endian. */
  addBytes(bytes: Uint8Array): number {
    const start = this.allocate(Math.ceil(bytes.length / 4));
    bytes.forEach((byte, i) => (this.words[start + (i >> 2)]! |= byte << (8 * (i & 3))));
    return 4 * start;
  }

  toArray(): Int32Array {
    return Int32Array.from(this.words);
  }
}
