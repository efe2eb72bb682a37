// A Rollup plugin that makes `sqljsonpath/lite` of the same modules as the other entries, with some parts left out.
// A module that leads to no such part is shared with them, so that errors and exact numbers are of the same classes.
import { existsSync, readFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";

const SOURCE = resolve("dist/src");
const WITHOUT = resolve("dist/src/lite/without");
/** Marks the second copy of a module, whose imports lead to the stand-ins. */
const MARK = "?lite";

export const LITE_ENTRY = resolve("dist/src/lite/index.js") + MARK;
const fileOf = id => id.replace(MARK, "");

const standInFor = file =>
  [resolve(WITHOUT, relative(SOURCE, file))].find(one => one.startsWith(WITHOUT) && existsSync(one));

const importsOf = file =>
  [...readFileSync(file, "utf8").matchAll(/^(?:import|export) [^;]*? from "(\.[^"]+)"/gm)].map(([, name]) =>
    resolve(dirname(file), name),
  );

function leadsToStandIn(file) {
  const reached = new Set([file]);
  for (const one of reached) for (const next of importsOf(one)) reached.add(next);
  return [...reached].some(standInFor);
}

export const withLite = {
  name: "with-lite",
  resolveId(source, importer) {
    if (source === LITE_ENTRY) return source;
    if (!importer?.endsWith(MARK) || !source.startsWith(".")) return null;
    const file = resolve(dirname(importer), source);
    const standIn = standInFor(file);
    // A stand-in may import the module that it stands in for.
    if (standIn && standIn !== fileOf(importer)) return standIn + MARK;
    return leadsToStandIn(file) ? file + MARK : file;
  },
  load: id => (id.endsWith(MARK) ? readFileSync(fileOf(id), "utf8") : null),
};
