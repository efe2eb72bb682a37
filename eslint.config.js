import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

/** Imports run one way: each layer may import only from those listed for it. */
const LAYERS = {
  "src/runtime": [],
  "src/ast": ["runtime"],
  "src/plan": ["runtime", "ast"],
  "src/interpreter": ["runtime", "plan"],
  codegen: ["runtime", "plan"],
  "src/adapt": ["runtime", "plan"],
  "src/statement": ["runtime", "ast", "plan", "interpreter", "codegen", "adapt"],
};
const FOLDERS = [
  "ast",
  "plan",
  "interpreter",
  "codegen",
  "adapt",
  "statement",
  "locate",
  "trace",
  "table",
  "postgres",
  "untrusted",
  "rules",
  "lint",
  "precompile",
  "scanner",
  "records",
  "cli",
];

const layerRules = Object.entries(LAYERS).map(([folder, allowed]) => {
  const barred = FOLDERS.filter(name => !allowed.includes(name) && !folder.endsWith(name));
  const patterns = [{ regex: `^node:|/(${barred.join("|")})/`, message: "This layer may not depend on that one." }];
  return { files: [`${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
});

export default [
  { ignores: ["**/dist/", "test/fixtures/", "test/snapshots/"] },
  js.configs.recommended,
  ...typescript.configs.recommended.map(config => ({ ...config, files: ["**/*.ts"] })),
  { files: ["**/*.js"], languageOptions: { globals: { ...globals.node, ...globals.mocha } } },
  { files: ["playground/page.js", "integration/*.test.js"], languageOptions: { globals: globals.browser } },
  { files: ["**/*.ts"], rules: { "@typescript-eslint/explicit-module-boundary-types": "error" } },
  { files: ["src/**", "codegen/**"], rules: { eqeqeq: "error", "no-eval": "error", "no-new-func": "error" } },
  { files: ["src/statement/generator.ts"], rules: { "no-new-func": "off" } },
  ...layerRules,
];
