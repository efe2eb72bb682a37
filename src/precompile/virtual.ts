// Each statement is a virtual module, where no name of the user's can shadow a built-in. Its name holds the path and
// the options, so it can be loaded even when a bundler's cache has skipped the file that imports it.
import { createHash } from "node:crypto";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { precompile, type PrecompileOptions } from "./index.js";

/** It has no colon, since webpack would take that for a URL's scheme. */
const PREFIX = "virtual-sqljsonpath-";

export const VIRTUAL = new RegExp(`^\0?${PREFIX}(?:\\w+\\?packed=)?([\\w-]+)$`);

export const specifierOf = (path: string, options: PrecompileOptions): string =>
  PREFIX + deflateRawSync(JSON.stringify([path, options])).toString("base64url");

/** `preserveModules` names a file after the id, up to any `?`, so that part has to be short. */
export function rollupIdOf(specifier: string): string {
  const packed = VIRTUAL.exec(specifier)![1]!;
  return `\0${PREFIX}${createHash("sha256").update(packed).digest("hex").slice(0, 16)}?packed=${packed}`;
}

/** The schema changes nothing in a module, so it is not a part of the name. */
export function moduleText(specifier: string, schema?: PrecompileOptions["schema"]): string {
  const packed = Buffer.from(VIRTUAL.exec(specifier)![1]!, "base64url");
  const [path, options] = JSON.parse(inflateRawSync(packed).toString()) as [string, PrecompileOptions];
  // JSON has `null` for a `maxSteps` of 1e999.
  return precompile({ statement: path }, { ...options, schema, maxSteps: options.maxSteps ?? undefined }).code;
}
