// Bundles the compiled modules into a few files, as ES modules and as CommonJS, since loading a hundred small ones
// takes as long as starting Node.
import { cpSync, statSync, writeFileSync } from "node:fs";
import { isAbsolute, resolve } from "node:path";
import { parse } from "acorn";
import MagicString from "magic-string";
import { rollup } from "rollup";
import { LIBRARIES, licences, withLibraries } from "./libraries.js";
import { LITE_ENTRY, withLite } from "./lite.js";

const ENTRIES = {
  index: "dist/src/index.js",
  interpreter: "dist/src/eval-free.js",
  lite: LITE_ENTRY,
  ast: "dist/src/ast/index.js",
  precompile: "dist/src/precompile/index.js",
  runtime: "dist/src/precompile/runtime.js",
  plugin: "dist/src/precompile/plugin.js",
  untrusted: "dist/src/untrusted/index.js",
  editor: "dist/src/editor/index.js",
  codemirror: "dist/src/codemirror/index.js",
  records: "dist/src/records/index.js",
  "records-workerd": "dist/src/records/workerd.js",
};

const PURE = "/* @__PURE__ */ (() => ";
const mayHaveEffect = member => member.computed || member.static || member.type === "StaticBlock";
const hasNoEffect = ({ type }) => /Function|Literal$|Identifier/.test(type) && type !== "TemplateLiteral";

/**
 * `sideEffects: false` lets a user's bundler drop whole files only. Marking each top-level constant and class as pure lets it
 * drop the unused parts of a bundle too.
 */
const withPureConstants = {
  name: "with-pure-constants",
  renderChunk(code, { name }) {
    // A library is used whole or not at all.
    if (name in LIBRARIES) return null;
    const text = new MagicString(code);
    for (const statement of this.parse(code).body) {
      for (const { init } of statement.declarations ?? []) {
        if (init && !hasNoEffect(init)) text.appendLeft(init.start, `${PURE}(`).prependRight(init.end, "))()");
      }
      if (statement.type === "ClassDeclaration" && statement.body.body.some(mayHaveEffect)) {
        text.appendLeft(statement.start, `const ${statement.id.name} = ${PURE}`).prependRight(statement.end, ")();");
      }
    }
    return text.toString();
  },
};

/** The declarations have the comments that users see, and Node reads the code sooner without them. */
const withoutComments = {
  name: "without-comments",
  renderChunk(code) {
    const text = new MagicString(code);
    const onComment = (_, words, start, end) => words.includes("__PURE__") || text.remove(start, end);
    parse(code, { ecmaVersion: "latest", sourceType: "module", onComment });
    return text.toString();
  },
};

/** Each file costs time to load, so the main entry has few. They are cut so that the small entries need little else. */
function chunksOf(graph) {
  const importsOf = id => graph.getModuleInfo(id).importedIds;
  const reachedFrom = entry => {
    const reached = new Set(importsOf(resolve(ENTRIES[entry])));
    for (const id of reached) for (const next of importsOf(id)) reached.add(next);
    return reached;
  };
  const [lite, ast, runtime, interpreter] = ["lite", "ast", "runtime", "interpreter"].map(reachedFrom);
  function chunkOf(id) {
    if (lite.has(id) || (ast.has(id) && runtime.has(id))) return "base";
    return ast.has(id) ? "syntax" : runtime.has(id) ? "rules" : interpreter.has(id) ? "features" : undefined;
  }
  const chunks = new Map([...reachedFrom("index")].map(id => [id, chunkOf(id)]));
  for (const [name, id] of Object.entries(LIBRARIES)) chunks.set(id, name);
  // Otherwise the two entries for records would share one chunk, and be left with imports that bundlers warn about.
  return chunks.set(resolve("dist/src/scanner/instantiate.js"), "instantiate");
}

export async function bundle() {
  const build = await rollup({
    input: ENTRIES,
    external: id => !id.startsWith(".") && !id.startsWith("dist/") && !isAbsolute(id) && !(id in LIBRARIES),
    plugins: [withLibraries, withLite, withoutComments],
    treeshake: { moduleSideEffects: false },
    // The tests say which cycles there may be.
    onwarn: (warning, warn) => warning.code === "CIRCULAR_DEPENDENCY" || warn(warning),
  });
  let chunks;
  const output = {
    chunkFileNames: "chunks/[name].js",
    generatedCode: "es2015",
    hoistTransitiveImports: false,
    minifyInternalExports: false,
    manualChunks: (id, graph) => (chunks ??= chunksOf(graph)).get(id),
    onlyExplicitManualChunks: true,
  };
  await build.write({ ...output, dir: "dist/esm", format: "es", plugins: [withPureConstants] });
  await build.write({ ...output, dir: "dist/cjs", format: "cjs", exports: "named", interop: "auto", esModule: true });

  writeFileSync("dist/LICENSES.txt", licences());

  // Under this file, Node and TypeScript both read `.js` and `.d.ts` as CommonJS.
  writeFileSync("dist/cjs/package.json", '{ "type": "commonjs", "sideEffects": false }\n');
  const isDeclaration = path => (path.endsWith(".d.ts") || statSync(path).isDirectory()) && !path.endsWith("cli");
  cpSync("dist/src", "dist/cjs/types", { recursive: true, filter: isDeclaration });
  cpSync("dist/codegen/rows.d.ts", "dist/cjs/codegen/rows.d.ts");
}
