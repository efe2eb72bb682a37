import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./node.js";

export const COMMAND = join(ROOT, "dist/bin/main.js");

/** Runs the command to its end. */
export function cli(args, input = "", options = {}) {
  const settings = { input, encoding: "utf8", maxBuffer: 2 ** 28, timeout: 60_000, ...options };
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], settings);
  return { status, stdout, stderr };
}

/** What `cli` gives for a run with this output and no message. */
export const succeeds = stdout => ({ status: 0, stdout, stderr: "" });

export const startCli = args => spawn(process.execPath, [COMMAND, ...args]);

/** A folder for the enclosing `describe`. It is inside the project, so that modules in it can import the package. */
export function scratchFolder() {
  let folder;
  before(() => (folder = mkdtempSync(join(ROOT, ".scratch-"))));
  after(() => rmSync(folder, { recursive: true }));
  return (name, content) => {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}
