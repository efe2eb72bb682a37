import { SqlJsonPathError } from "sqljsonpath";
// The reference runs the modules that the package is bundled from, which have their own copy of the class.
import { SqlJsonPathError as UnbundledError } from "../../dist/src/runtime/errors.js";

export const ENGINES = ["codegen", "interpreter"];
export const DIALECTS = ["js", "postgres"];

/** `{ value }`, or `{ error }` with the SQLSTATE. Any error that is not the library's own is thrown on. */
export function outcome(run) {
  try {
    return { value: run() };
  } catch (error) {
    if (error instanceof SqlJsonPathError || error instanceof UnbundledError) return { error: error.code };
    throw error;
  }
}
