import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

export const ROOT = join(import.meta.dirname, "..");
export const tool = path => join(import.meta.dirname, "node_modules", path);

export const run = (command, args, cwd) => execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });

/** An empty project, outside this one, with the package installed from `source`. */
export function projectWith(source) {
  const folder = mkdtempSync(join(tmpdir(), "sqljsonpath-"));
  process.once("exit", () => rmSync(folder, { recursive: true }));
  const file = (name, content) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  file("package.json", '{ "private": true, "type": "module" }');
  run("npm", ["install", source(folder)], folder);
  return { folder, file };
}

let packed;

/** The same from `npm pack`, made once for all the tests. */
export const packedProject = () =>
  (packed ??= projectWith(folder => {
    const output = run("npm", ["pack", "--silent", "--pack-destination", folder], ROOT);
    return `./${output.trim().split("\n").at(-1)}`;
  }));

/** Starts a server, and waits for its output to match. The match is `found`. */
export function start(command, args, pattern) {
  const child = spawn(command, args);
  const stop = () => child.kill();
  process.once("exit", stop);
  child.once("exit", () => process.off("exit", stop));
  return new Promise((resolve, reject) => {
    let output = "";
    const watch = text => {
      const found = pattern.exec((output += text));
      if (found) resolve({ child, found });
    };
    child.stdout.on("data", watch);
    child.stderr.on("data", watch);
    child.on("error", reject).on("exit", () => reject(new Error(`${command} ended early:\n${output}`)));
  });
}
