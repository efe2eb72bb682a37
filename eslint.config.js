import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

/** Imports run one way, as in docs/architecture.md: a folder may import only from those before it. */
// prettier-ignore
const FOLDERS = [
  "runtime", "ast", "plan", "interpreter", "codegen", "json", "adapt", "query", "statement", "lite", "locate", "change", "trace", "table",
  "postgres", "untrusted", "schema", "lint", "editor", "codemirror", "rules", "precompile", "scanner", "records", "cli",
];
const ALSO_BARRED = { interpreter: ["ast"], codegen: ["ast", "interpreter"], adapt: ["ast", "interpreter", "codegen"] };

const layerRules = FOLDERS.slice(0, -1).map((folder, i) => {
  const barred = [...FOLDERS.slice(i + 1), ...(ALSO_BARRED[folder] ?? [])];
  const regex = `${folder === "precompile" ? "" : "^node:|"}(?<!runtime|^\\.)/(${barred.join("|")})/`;
  const patterns = [{ regex, message: "This layer may not depend on that one." }];
  return {
    files: [`${folder === "codegen" ? "" : "src/"}${folder}/**`],
    rules: { "no-restricted-imports": ["error", { patterns }] },
  };
});

export default [
  { ignores: ["**/dist/", "test/fixtures/", "test/snapshots/"] },
  js.configs.recommended,
  ...typescript.configs.recommended.map(config => ({ ...config, files: ["**/*.ts"] })),
  { files: ["**/*.js"], languageOptions: { globals: { ...globals.node, ...globals.mocha } } },
  {
    files: ["playground/{page,path-editor}.js", "integration/*.test.js"],
    languageOptions: { globals: globals.browser },
  },
  { files: ["**/*.ts"], rules: { "@typescript-eslint/explicit-module-boundary-types": "error" } },
  {
    files: ["src/**", "codegen/**", "router/src/**"],
    rules: { eqeqeq: "error", "no-eval": "error", "no-new-func": "error" },
  },
  { files: ["src/query/generator.ts"], rules: { "no-new-func": "off" } },
  // AssemblyScript has integers of 64 bits.
  { files: ["assembly/**"], rules: { "no-loss-of-precision": "off" } },
  ...layerRules,
];
