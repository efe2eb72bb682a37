import { cpus } from "node:os";

const SAMPLE_MS = 8;

function timeOnce(run, repeats) {
  const start = performance.now();
  for (let i = 0; i < repeats; i++) run();
  return (performance.now() - start) / repeats;
}

/** Milliseconds per run for each function: they take turns, and each keeps its best round. */
export function race(runs, rounds = 25) {
  const entries = Object.entries(runs).map(([name, run]) => {
    let [repeats, best] = [1, Infinity];
    for (const end = performance.now() + 12 * SAMPLE_MS; performance.now() < end;) {
      best = timeOnce(run, repeats);
      repeats = Math.ceil(Math.min(repeats * 4, SAMPLE_MS / best));
    }
    return { name, run, repeats, best };
  });
  for (let round = 0; round < rounds; round++) {
    for (const entry of entries) entry.best = Math.min(entry.best, timeOnce(entry.run, entry.repeats));
  }
  return Object.fromEntries(entries.map(({ name, best }) => [name, best]));
}

export const geometricMean = values =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export const ratio = value => (value === undefined ? "" : value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0));

export function printTable(header, rows) {
  const widths = header.map((_, i) => Math.max(3, ...[header, ...rows].map(row => String(row[i]).length)));
  const line = row => `| ${row.map((cell, i) => String(cell)[i ? "padStart" : "padEnd"](widths[i])).join(" | ")} |`;
  const rule = widths.map((width, i) => "-".repeat(width - 1) + (i ? ":" : "-"));
  console.log(`${[header, rule, ...rows].map(line).join("\n")}\n`);
}

export const machine = `Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model.trim()}`;

/** Needs --expose-gc. */
export function heapAfterCollecting() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}
