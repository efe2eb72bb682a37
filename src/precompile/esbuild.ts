// The plugin for esbuild, which has no hook for transforms. unplugin's stand-in for one hides files from later plugins.
import { readFile } from "node:fs/promises";
import { extname } from "node:path";
import type { Loader, OnLoadArgs, OnLoadResult, PluginBuild } from "esbuild";
import { optionOf } from "../runtime/settings.js";
import { ENTRY, IMPORTS_US } from "./find-calls.js";
import { laterLoaders, type Load } from "./later-loaders.js";
import { callsIn, SCRIPT, transform, type TransformOptions } from "./transform.js";
import { moduleText, specifierOf, VIRTUAL } from "./virtual.js";

export const NAME = "sqljsonpath";

const SCRIPT_LOADERS: readonly Loader[] = ["js", "jsx", "ts", "tsx"];

const notPrecompiled = (why: string): string => `Paths will be compiled at run time, since ${why}`;

/** A file that cannot be read is for another plugin to supply, or for esbuild to report. */
const textOf = (path: string): Promise<string> => readFile(path, "utf8").catch(() => "");

const hasCalls = (code: string, path: string): boolean => callsIn(code, path, { warn() {} }).length > 0;

/** Another plugin may take our import first, as one does that makes every package external. */
async function resolvesToUs(build: PluginBuild, importer: string): Promise<boolean> {
  const { namespace, external } = await build.resolve(specifierOf("$", {}), { kind: "import-statement", importer });
  return namespace === NAME && !external;
}

function isScript(build: PluginBuild, loader: Loader, path: string): boolean {
  const chosen =
    loader === "default" ? optionOf(optionOf(build.initialOptions, "loader") ?? {}, extname(path)) : loader;
  return chosen === undefined || SCRIPT_LOADERS.includes(chosen);
}

async function load(
  build: PluginBuild,
  args: OnLoadArgs,
  loadLater: Load,
  options: TransformOptions,
): Promise<OnLoadResult | undefined> {
  const { path } = args;
  const source = await textOf(path);
  if (!IMPORTS_US.test(source) || optionOf(args.with, "type")) return undefined;

  const later = (await loadLater(args)) ?? {};
  const contents = optionOf(later, "contents");
  const loader = contents === undefined ? "default" : (optionOf(later, "loader") ?? "js");
  if (optionOf(later, "errors")?.length || !isScript(build, loader, path)) return later;

  const code = contents === undefined ? source : Buffer.from(contents).toString();
  const errors: { text: string }[] = [];
  const warnings = [...(optionOf(later, "warnings") ?? [])];
  const reporter = {
    error: (text: string) => errors.push({ text }),
    warn: (text: string) => warnings.push({ pluginName: NAME, text }),
  };
  const result = transform(code, path, options, reporter);
  if (errors.length > 0) return { errors, warnings };

  if (result && (await resolvesToUs(build, path))) {
    const map = `data:application/json;base64,${Buffer.from(result.map).toString("base64")}`;
    return { ...later, contents: `${result.code}\n//# sourceMappingURL=${map}`, loader, warnings };
  }
  if (result) reporter.warn(notPrecompiled(`another plugin resolves the imports of ${path}. List this one first`));
  else if (code !== source && hasCalls(source, path))
    reporter.warn(notPrecompiled(`the plugin "${later.pluginName}" rewrites the calls in ${path}`));
  return { ...later, warnings };
}

/** A file that an earlier plugin loads is seen only when it imports the package. */
function warnOfUnseen(build: PluginBuild, seen: Set<string>): void {
  const unseen = new Set<string>();
  build.onResolve({ filter: ENTRY, namespace: "file" }, ({ importer }) => {
    if (!seen.has(importer)) unseen.add(importer);
    return undefined;
  });
  build.onEnd(async () => {
    const warnings = [];
    for (const path of unseen) {
      if (hasCalls(await textOf(path), path))
        warnings.push({ text: notPrecompiled(`an earlier plugin loads ${path}. List this one first`) });
    }
    seen.clear();
    unseen.clear();
    return { warnings };
  });
}

export function setup(build: PluginBuild, options: TransformOptions): void {
  const stepAside = (why: string): void => build.onStart(() => ({ warnings: [{ text: notPrecompiled(why) }] }));
  if (!optionOf(build.initialOptions, "bundle")) return stepAside("precompiling needs esbuild's bundle option");
  const loadLater = laterLoaders(build, NAME);
  if (!loadLater) return stepAside("a later plugin is frozen, and cannot share its files. List that one first");

  // The runtime is looked for from a file that uses it, which in a monorepo may be far from the root.
  build.onResolve({ filter: VIRTUAL }, ({ path, resolveDir }) => ({ path, namespace: NAME, pluginData: resolveDir }));
  build.onLoad({ filter: VIRTUAL, namespace: NAME }, ({ path, pluginData }) => ({
    contents: moduleText(path),
    resolveDir: pluginData as string,
  }));

  const seen = new Set<string>();
  build.onLoad({ filter: SCRIPT, namespace: "file" }, args => {
    seen.add(args.path);
    return load(build, args, loadLater, options);
  });
  warnOfUnseen(build, seen);
}
