// What passes between a path and a function of the user's own.
import { clip } from "./errors.js";
import { describe, Fault } from "./fault.js";
import { Decimal } from "./numbers/decimal.js";

/** An exact decimal is ours alone, so a function gets a number, or a `bigint` for a long integer. */
export function toArgument(item: unknown): unknown {
  if (!(item instanceof Decimal)) return item;
  const nearest = item.toNumber();
  return Math.abs(nearest) > Number.MAX_SAFE_INTEGER ? (item.toInteger() ?? nearest) : nearest;
}

/** PostgreSQL's code for an exception in an external routine. */
const CODE = "38000";

const NOT_A_VALUE = /* @__PURE__ */ new Fault(
  CODE,
  text => `${text} must give a value, and not a promise, a function or a symbol`,
);

export function fromFunction(result: unknown): unknown {
  if (typeof result === "function" || typeof result === "symbol") return NOT_A_VALUE;
  if (!(result instanceof Promise)) return result;
  // Nobody will wait for it, and its failure would end the process.
  result.catch(() => {});
  return NOT_A_VALUE;
}

export const faultOf = (error: unknown): Fault =>
  new Fault(CODE, (text, item) => {
    const cause = (error as Error | undefined)?.message ?? error;
    return `${text} failed on ${describe(item)}${typeof cause === "string" ? `: ${clip(cause, 200)}` : ""}`;
  });
