// Finds the calls of `compile` in a source file whose arguments are all literals.
import { tsPlugin } from "@sveltejs/acorn-typescript";
import { Parser, type AnyNode, type CallExpression } from "acorn";
import { analyze } from "eslint-scope";
import type { PrecompileOptions } from "./index.js";

const ENTRY_NAMES = "sqljsonpath(?:/interpreter|/lite)?";
/** The entries that export `compile`. */
export const ENTRY = new RegExp(`^${ENTRY_NAMES}$`);
export const IMPORTS_US = new RegExp(String.raw`from\s*["']${ENTRY_NAMES}["']`);

const LITERAL_OPTIONS = ["dialect", "maxSteps", "engine", "timeZone", "adapt"];

export interface StaticCall {
  readonly start: number;
  readonly end: number;
  readonly path: string;
  /** Where the path's literal begins. */
  readonly pathStart: number;
  readonly options: PrecompileOptions;
}

const isNode = (value: unknown): value is AnyNode => typeof (value as AnyNode | null)?.type === "string";

function* callsIn(program: AnyNode): Generator<CallExpression> {
  const pending = [program];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.type === "CallExpression") yield node;
    for (const child of Object.values(node).flat()) if (isNode(child)) pending.push(child);
  }
}

/** Looks through `as const`, `satisfies` and `!`. */
const untyped = (node: AnyNode): AnyNode =>
  node.type.startsWith("TS") && "expression" in node && isNode(node.expression) ? untyped(node.expression) : node;

function literalValue(typed: AnyNode): string | number | boolean | undefined {
  const node = untyped(typed);
  if (node.type === "TemplateLiteral" && node.expressions.length === 0)
    return node.quasis[0]!.value.cooked ?? undefined;
  return node.type === "Literal" &&
    (typeof node.value === "string" || typeof node.value === "number" || typeof node.value === "boolean")
    ? node.value
    : undefined;
}

const nameOf = (key: AnyNode, computed: boolean): unknown =>
  !computed && key.type === "Identifier" ? key.name : literalValue(key);

function literalOptions(typed: AnyNode | undefined): PrecompileOptions | undefined {
  const node = typed && untyped(typed);
  if (!node) return {};
  if (node.type !== "ObjectExpression") return undefined;
  const entries = node.properties.map(property =>
    property.type === "Property" ? [nameOf(property.key, property.computed), literalValue(property.value)] : [],
  );
  const isLiteral = entries.every(([name, value]) => LITERAL_OPTIONS.includes(name as string) && value !== undefined);
  return isLiteral ? Object.fromEntries(entries) : undefined;
}

/** The identifiers that refer to the imported `compile`, and those that refer to the package as a namespace. */
function importedUses(program: AnyNode): Record<"compile" | "namespace", Set<unknown>> {
  const uses = { compile: new Set(), namespace: new Set() };
  const manager = analyze(program as Parameters<typeof analyze>[0], { ecmaVersion: 2022, sourceType: "module" });
  for (const { defs, references } of manager.globalScope!.childScopes[0]!.variables) {
    // A second definition is in a TypeScript namespace, whose scope is unknown here.
    const [definition, another] = defs;
    if (definition?.type !== "ImportBinding" || another || !ENTRY.test(String(definition.parent.source.value)))
      continue;
    const specifier = definition.node as AnyNode;
    const isCompile = specifier.type === "ImportSpecifier" && nameOf(specifier.imported, false) === "compile";
    const set = isCompile ? uses.compile : specifier.type === "ImportNamespaceSpecifier" ? uses.namespace : undefined;
    for (const { identifier } of references) set?.add(identifier);
  }
  return uses;
}

/** Throws Acorn's `SyntaxError` on a file that it cannot read. */
export function findStaticCalls(code: string, jsx: boolean): StaticCall[] {
  const options = { ecmaVersion: "latest", sourceType: "module", locations: true, ranges: true } as const;
  const program = Parser.extend(tsPlugin({ jsx })).parse(code, options);
  const uses = importedUses(program);
  const isCompile = (callee: AnyNode): boolean =>
    callee.type === "MemberExpression"
      ? uses.namespace.has(callee.object) && nameOf(callee.property, callee.computed) === "compile"
      : uses.compile.has(callee);

  return [...callsIn(program)].flatMap(({ callee, arguments: [first, second, third], start, end }) => {
    const path = first && isCompile(callee) ? literalValue(first) : undefined;
    const options = typeof path === "string" && !third ? literalOptions(second) : undefined;
    return options ? [{ start, end, path: path as string, pathStart: first!.start, options }] : [];
  });
}
