// In esbuild the first `onLoad` that answers has the file to itself. To share it, we must call the later plugins' ourselves.
import type { BuildOptions, OnLoadArgs, OnLoadResult, Plugin, PluginBuild } from "esbuild";
import { optionOf } from "../runtime/settings.js";

interface Loader {
  readonly pluginName: string;
  readonly filter: RegExp;
  readonly namespace: string | undefined;
  readonly callback: Parameters<PluginBuild["onLoad"]>[1];
}

export type Load = (args: OnLoadArgs) => Promise<OnLoadResult | undefined>;

const loadersOf = new WeakMap<BuildOptions, Loader[]>();
const watchers = new WeakSet<Plugin["setup"]>();

/** Builds that run at once may share a plugin, so it is wrapped once and for good. Other builds see no difference. */
function watch(plugin: Plugin): boolean {
  const { name: pluginName, setup } = plugin;
  if (watchers.has(setup)) return true;
  const watcher: Plugin["setup"] = build => {
    const loaders = loadersOf.get(build.initialOptions);
    const onLoad: PluginBuild["onLoad"] = (options, callback) => {
      build.onLoad(options, callback);
      loaders!.push({ pluginName, filter: options.filter, namespace: optionOf(options, "namespace"), callback });
    };
    return setup.call(plugin, loaders ? { ...build, onLoad } : build);
  };
  watchers.add(watcher);
  return Reflect.set(plugin, "setup", watcher);
}

/** Loads a file as the plugins after the one named would. It is `undefined` if one of them is frozen. */
export function laterLoaders(build: PluginBuild, name: string): Load | undefined {
  const plugins = optionOf(build.initialOptions, "plugins") ?? [];
  if (!plugins.slice(plugins.findIndex(plugin => plugin.name === name) + 1).every(watch)) return undefined;
  loadersOf.set(build.initialOptions, []);

  // Another build with the same options may replace the list, before the later plugins have filled it or after.
  let loaders: readonly Loader[] | undefined;
  build.onStart(() => void (loaders ??= loadersOf.get(build.initialOptions)));

  return async args => {
    for (const { pluginName, filter, namespace, callback } of loaders ?? []) {
      if ((namespace && namespace !== args.namespace) || args.path.search(filter) < 0) continue;
      const result = await callback(args);
      if (result) return { pluginName, ...result };
    }
    return undefined;
  };
}
