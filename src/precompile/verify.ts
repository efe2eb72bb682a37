import { parse } from "acorn";
import { analyze } from "eslint-scope";

const BUILT_INS = ["Array", "Date", "Infinity", "Map", "Math", "NaN", "Number", "Object", "Set", "Symbol", "undefined"];
const COMMONJS_NAMES = ["exports", "require"];

/** A second opinion on the generator: the module parses, and names nothing but what it declares and the built-ins. */
export function verify(code: string, format: "esm" | "cjs"): void {
  const options = { ecmaVersion: 2022, sourceType: "module" } as const;
  const program = parse(code, { ...options, ranges: true }) as Parameters<typeof analyze>[0];
  const allowed = format === "cjs" ? [...BUILT_INS, ...COMMONJS_NAMES] : BUILT_INS;
  const stray = analyze(program, options).globalScope!.through.find(
    ({ identifier }) => !allowed.includes(identifier.name),
  );
  if (stray) throw new Error(`sqljsonpath generated code that names ${stray.identifier.name}; please report this`);
}
