// The libraries that are bundled rather than installed. Their own packages are 7 MB, mostly of other builds and source
// maps, and we use a twentieth of that.
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const LIBRARIES = Object.fromEntries(
  ["luxon", "pako"].map(name => [name, fileURLToPath(import.meta.resolve(name))]),
);

/** A Rollup plugin. */
export const withLibraries = {
  name: "with-libraries",
  resolveId: source => (Object.hasOwn(LIBRARIES, source) ? LIBRARIES[source] : null),
};

export const licences = () =>
  Object.keys(LIBRARIES)
    .map(name => {
      const folder = new URL(".", import.meta.resolve(`${name}/package.json`));
      const read = file => readFileSync(new URL(file, folder), "utf8");
      const { version, license } = JSON.parse(read("package.json"));
      return `${name} ${version}, ${license}\n\n${read(readdirSync(folder).find(file => file.startsWith("LICENSE")))}`;
    })
    .join("\n\n");
