// `sqljsonpath/plugin`: precompiles each `compile("literal")` when bundling.
import type { PluginBuild } from "esbuild";
import { createUnplugin, type UnpluginOptions } from "unplugin";
import { NAME, setup } from "./esbuild.js";
import { RUNTIME_SPECIFIER } from "./format.js";
import type { PrecompileOptions } from "./index.js";
import { SCRIPT, transform, type Reporter } from "./transform.js";
import { moduleText, rollupIdOf, VIRTUAL } from "./virtual.js";

export type PluginOptions = Pick<PrecompileOptions, "methods" | "schema">;

// The types below are the parts of each bundler's that matter here, so that a project needs only its own bundler's.
// A library's declarations can spell out an alias that is not exported, but not an interface.

type BundlerContext = {
  error(message: string, position?: number): never;
  warn(message: string): void;
  resolve(source: string, importer?: string): Promise<{ id: string } | null>;
};

export interface Plugin {
  readonly name: string;
  readonly enforce: "pre";
  transform(this: BundlerContext, code: string, id: string): { code: string; map: string } | null;
  resolveId(this: BundlerContext, source: string, importer?: string): string | Promise<{ id: string } | null> | null;
  load(id: string): string | null;
}

type CompilerPlugin = {
  apply(compiler: unknown): void;
};

type EsbuildPlugin = {
  readonly name: string;
  setup(build: unknown): void;
};

/** Node refuses a request with 16 kB of headers, and the URL is one of them. */
const LONGEST_URL = 4000;

const unplugin = createUnplugin<PluginOptions | undefined, false>((options, { framework }): UnpluginOptions => {
  const isRollup = framework === "vite" || framework === "rollup";
  /** The runtime is looked for from a file that uses it, which in a monorepo may be far from the root. */
  const importers = new Map<string, string | undefined>();
  /** What a shortened id stands for. A dev server resolves each id before loading it, which a cached build does not. */
  const specifiers = new Map<string, string>();
  let isServing = false;

  return {
    name: NAME,
    // Before TypeScript is compiled, so that positions are the user's own.
    enforce: "pre",
    // Without these, webpack would pass every file through the plugin's loaders, images too.
    ...(!isRollup && { transformInclude: id => SCRIPT.test(id), loadInclude: id => VIRTUAL.test(id) }),

    transform(code, id) {
      return transform(code, id, options ?? {}, this as Reporter);
    },

    resolveId(source, importer) {
      if (specifiers.has(source)) return source;
      if (VIRTUAL.test(source)) {
        let id = isRollup ? rollupIdOf(source) : source;
        if (isServing && id.length > LONGEST_URL) specifiers.set((id = id.split("?")[0]!), source);
        importers.set(id, importer);
        return id;
      }
      const user = isRollup && source === RUNTIME_SPECIFIER && importer && importers.get(importer);
      return user ? (this as unknown as BundlerContext).resolve(source, user) : null;
    },

    load: id => (VIRTUAL.test(id) ? moduleText(specifiers.get(id) ?? id) : null),

    vite: {
      config(_: unknown, { command }: { command: string }) {
        isServing = command === "serve";
        // Vite builds a worker with plugins of its own.
        return { worker: { plugins: () => [unplugin.vite(options)] } };
      },
    },
  };
});

export const vite = (options?: PluginOptions): Plugin => unplugin.vite(options) as Plugin;
export const rollup = (options?: PluginOptions): Plugin => unplugin.rollup(options) as Plugin;
export const webpack = (options?: PluginOptions): CompilerPlugin => unplugin.webpack(options);
export const rspack = (options?: PluginOptions): CompilerPlugin => unplugin.rspack(options);
export const esbuild = (options?: PluginOptions): EsbuildPlugin => ({
  name: NAME,
  setup: build => setup(build as PluginBuild, options ?? {}),
});

/** For Vite and Rollup alike. */
export default vite;
