// Whether the scanner may be used, and which parts of a record it is then to keep.
import type { Reads } from "../plan/reads.js";
import type { Call } from "../query/call.js";
import type { Reader } from "../query/handle.js";
import type { Query } from "../query/query.js";
import type { Config } from "../runtime/settings.js";
import { MAX_CONDITIONS, withCondition } from "../scanner/conditions.js";
import { canScan } from "../scanner/scanner.js";
import { selectionOf, type Selection } from "../scanner/selection.js";

/** Gives the selection as it is at that moment, or `undefined` where a record has to be parsed in full. */
export type Select = (isForDocument?: boolean) => Selection | undefined;

/** `keepsResults` is for the methods that give items, and `wasm` is the option. */
export function selecting(reader: Reader | undefined, keepsResults = false, wasm?: boolean): Select {
  let isAllowed = reader && wasm;
  let known: Reads | undefined;
  let selection: Selection | undefined;
  return isForDocument => {
    // The interpreter is chosen to keep the host from being asked for any code, WebAssembly included.
    isAllowed ??= reader !== undefined && reader.engine.name !== "interpreter";
    const reads = isAllowed ? reader!.reads(isForDocument) : undefined;
    if (reads && reads !== known) {
      selection = selectionOf((known = reads), keepsResults);
      if (selection && !canScan()) [isAllowed, selection] = [false, undefined];
    }
    return reads && selection;
  };
}

/** Lets the scanner drop the lines for which the method would give nothing. `letsOthers` keeps those with a value of the wrong type. */
export const screened = (
  selection: Selection | undefined,
  query: Query,
  method: "test" | "all",
  call: Call,
  letsOthers = false,
): Selection | undefined =>
  selection && withCondition(selection, query.screen(method, call, MAX_CONDITIONS), letsOthers);

/** The conditions leave the variables out, since the caller may change those later. */
export const screenedForTest = (
  selection: Selection | undefined,
  query: Query,
  config?: Config,
): Selection | undefined =>
  selection && screened(selection, query, "test", { ...query.begin(config), variables: undefined });
