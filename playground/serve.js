// Bundles the playground and serves it: node playground/serve.js [port]
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { serveFiles } from "./server.js";

const here = name => join(import.meta.dirname, name);
const { outputFiles } = await build({ entryPoints: [here("page.js")], bundle: true, format: "esm", write: false });
const files = {
  "index.html": readFileSync(here("index.html")),
  "style.css": readFileSync(here("style.css")),
  "page.js": outputFiles[0].text,
};
const { url } = await serveFiles(files, Number(process.argv[2] ?? 8080));
console.log(`The playground is at ${url}`);
