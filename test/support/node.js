import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Runs a module's text in a new process at the project's root, and parses what it prints as JSON. */
export function runModule(code, flags = []) {
  const options = { cwd: ROOT, encoding: "utf8", timeout: 100_000 };
  return JSON.parse(execFileSync(process.execPath, [...flags, "--input-type=module", "-e", code], options));
}
