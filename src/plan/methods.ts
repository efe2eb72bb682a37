// What each item method runs.
import type { Dialect } from "../ast/dialects.js";
import type { MethodCall } from "../ast/methods.js";
import type { Aggregate, MethodName } from "../ast/nodes.js";
import type { Site } from "../runtime/errors.js";
import type { RuntimeArgument, Convert, ItemType, RuntimeName } from "./types.js";

const ZONE: RuntimeArgument = { kind: "zone" };
const SITE: RuntimeArgument = { kind: "site" };
const value = (value: string | number): RuntimeArgument => ({ kind: "value", value });

/** The methods whose function takes just the item and the path's own arguments. */
const PLAIN = {
  abs: ["abs", "number"],
  floor: ["floor", "number"],
  ceiling: ["ceiling", "number"],
  integer: ["toInteger", "number"],
  bigint: ["toBigint", "number"],
  boolean: ["toBoolean", "boolean"],
  string: ["toText", "string"],
  lower: ["lower", "string"],
  upper: ["upper", "string"],
  initcap: ["initcap", "string"],
  ltrim: ["ltrim", "string"],
  rtrim: ["rtrim", "string"],
  btrim: ["btrim", "string"],
  split_part: ["splitPart", "string"],
  length: ["lengthOf", "number"],
  from_epoch: ["fromEpoch", "datetime"],
  from_json: ["fromJson", undefined],
} as const satisfies Partial<Record<MethodName, readonly [RuntimeName, ItemType | undefined]>>;

const ORDINALS: Partial<Record<MethodName, RuntimeName>> = {
  date: "dateOrdinal",
  timestamp: "timestampOrdinal",
  timestamp_tz: "timestampTzOrdinal",
};

export function convert(call: RuntimeName, gives: ItemType | undefined, site: Site, more?: Partial<Convert>): Convert {
  return { kind: "convert", call, args: [], gives, onFault: "fail", throws: false, ordinal: undefined, site, ...more };
}

function datetime(template: string | undefined, dialect: Dialect, site: Site): Convert {
  if (dialect.datetime === "Date") {
    return template === undefined
      ? convert("toJsDate", "datetime", site, { args: [ZONE, SITE], ordinal: "jsDateOrdinal" })
      : convert("toJsDateWith", "datetime", site, { args: [ZONE, SITE, value(template)] });
  }
  return template === undefined
    ? convert("toSqlDatetime", "datetime", site, { args: [SITE], ordinal: "datetimeOrdinal" })
    : convert("toSqlDatetimeWith", "datetime", site, {
        args: [SITE, { kind: "template", text: template }],
        throws: true,
      });
}

/** The step for an array of items, which are all of the given type if the path alone decides that. */
export function planAggregate(
  name: Aggregate,
  args: MethodCall["args"],
  type: ItemType | undefined,
  site: Site,
): Convert {
  if (name === "join") return convert("join", "string", site, { args: [SITE, value(args[0]!.value)], throws: true });
  if (name === "count") return convert("sizeOf", "number", site, { onFault: "never" });
  if (name === "sum" || name === "avg") return convert(name === "sum" ? "sum" : "average", "number", site);
  return convert(name === "min" ? "minimum" : "maximum", type, site, { args: [ZONE, SITE] });
}

export interface Mode {
  readonly dialect: Dialect;
  readonly lax: boolean;
  readonly strict: boolean;
}

export function planMethod(
  name: Exclude<MethodName, "keyvalue" | Aggregate>,
  given: MethodCall["args"],
  mode: Mode,
  site: Site,
): Convert {
  const { dialect } = mode;
  // An integer past 2^53 is out of range for every method, so it may be clamped.
  const clamp = (digits: string): number => Math.max(-(2 ** 53), Math.min(Number(digits), 2 ** 53));
  const args = given.map(arg => value(arg.kind === "string" ? arg.value : clamp(arg.value)));
  switch (name) {
    case "type":
      return convert("typeOf", "string", site, { args: [value(dialect.dateType)], onFault: "never" });
    case "size":
      if (mode.lax) return convert("sizeOf", "number", site, { onFault: "never" });
      return convert("arraySize", "number", site, { onFault: mode.strict ? "fail" : "skip" });
    case "double":
      return convert(dialect.toDouble, "number", site);
    case "number":
    case "decimal":
      args.unshift({ kind: "function", name: dialect.readText });
      return convert(name === "number" ? "toNumber" : "toDecimal", "number", site, { args });
    case "epoch":
      return convert("toEpoch", "number", site, { args: [ZONE, SITE, ...args] });
    case "replace":
      // A string that grows can pass the limit on length.
      return convert("replace", "string", site, {
        args: [SITE, ...args],
        throws: given[1]!.value.length > given[0]!.value.length,
      });
    case "datetime":
      return datetime(given.at(0)?.value, dialect, site);
    case "date":
    case "time":
    case "time_tz":
    case "timestamp":
    case "timestamp_tz":
      return convert(dialect.toSqlType, "datetime", site, {
        args: [ZONE, SITE, value(name), ...args],
        throws: dialect.defaultZone === undefined,
        ordinal: args.length === 0 ? ORDINALS[name] : undefined,
      });
    default:
      return convert(PLAIN[name][0], PLAIN[name][1], site, { args });
  }
}
