// Standard output, and the progress line that shares a terminal with it.
import { systemReason, warn } from "./failure.js";

const QUIET_FOR_MS = 1000;
const REDRAW_MS = 250;

const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(0)} MB`;

export class Progress {
  private label = "";
  private read = 0;
  private size: number | undefined;
  private drawnAt = performance.now() + QUIET_FOR_MS;
  private visible = false;

  begin(label: string, size: number | undefined): void {
    [this.label, this.read, this.size] = [label, 0, size];
  }

  advance(bytes: number): void {
    this.read += bytes;
    // A trickle, as from `tail -f`, is not long work.
    if (!process.stderr.isTTY || this.read < 1e6 || performance.now() < this.drawnAt + REDRAW_MS) return;
    const share = this.size ? ` of ${megabytes(this.size)} (${Math.floor((100 * this.read) / this.size)}%)` : "";
    process.stderr.write(
      `\r\x1b[K${`${this.label}: ${megabytes(this.read)}${share}`.slice(1 - (process.stderr.columns || 80))}`,
    );
    [this.drawnAt, this.visible] = [performance.now(), true];
  }

  clear(): void {
    if (this.visible) process.stderr.write("\r\x1b[K");
    this.visible = false;
  }
}

/** Resolves once the data has been taken, so a slow reader slows the writer. */
export const write = (data: Uint8Array | string): Promise<void> =>
  new Promise(resolve => process.stdout.write(data, error => error || resolve()));

/** The same for standard error. */
export const writeAside = (text: string): Promise<void> =>
  new Promise(resolve => process.stderr.write(text, () => resolve()));

export function exitOnWriteError(): void {
  // The results are still wanted when nobody reads the messages.
  process.stderr.on("error", () => {});
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    // The reader has all that it wants, as with `| head`.
    if (error.code === "EPIPE") process.exit(0);
    warn(`Cannot write the output: ${systemReason(error)}`);
    process.exit(2);
  });
}
