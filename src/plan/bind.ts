import type { Zone } from "../runtime/items.js";
import * as runtime from "../runtime/index.js";
import type { Convert } from "./types.js";

/** A conversion as a function of the item alone, and of the zone if it takes one. */
export function bindConvert(
  { call, args, site }: Convert,
  regex = runtime.regex,
): (item: unknown, zone: Zone) => unknown {
  const run = runtime[call] as (...args: unknown[]) => unknown;
  const [a, b, c, d] = args.map(arg => {
    if (arg.kind === "value") return arg.value;
    if (arg.kind === "function") return runtime[arg.name];
    if (arg.kind === "matcher") return regex(arg.pattern, arg.flags);
    return arg.kind === "template" ? runtime.sqlTemplate(arg.text) : site;
  });
  return args[0]?.kind === "zone" ? (item, zone) => run(item, zone, b, c, d) : item => run(item, a, b, c, d);
}
