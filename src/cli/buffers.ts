/** Room for one read of the input, and for the line that it continues. */
const SIZE = 2 ** 20;

/** Memory for batches that goes round among the threads. The first touch of new memory costs as much as scanning it does. */
export class Buffers {
  /** What a file is read into next. */
  forReading = new ArrayBuffer(SIZE);
  private readonly spare: ArrayBuffer[] = [];

  /** The same bytes in a buffer that nobody else will use. Those that were just read need no copy. */
  keep(bytes: Uint8Array): Uint8Array {
    const buffer = bytes.length > SIZE ? new ArrayBuffer(bytes.length) : (this.spare.pop() ?? new ArrayBuffer(SIZE));
    if (bytes.buffer === this.forReading) {
      this.forReading = buffer;
      return bytes;
    }
    const copy = new Uint8Array(buffer, 0, bytes.length);
    copy.set(bytes);
    return copy;
  }

  /** Takes back bytes that `keep` gave. */
  recycle({ buffer }: Uint8Array): void {
    if (buffer.byteLength === SIZE && buffer !== this.forReading) this.spare.push(buffer as ArrayBuffer);
  }
}
