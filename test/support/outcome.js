import { SqlJsonPathError } from "sqljsonpath";

export const ENGINES = ["codegen", "interpreter"];
export const DIALECTS = ["js", "postgres"];

/** `{ value }`, or `{ error }` with the SQLSTATE. Any error that is not the library's own is thrown on. */
export function outcome(run) {
  try {
    return { value: run() };
  } catch (error) {
    if (error instanceof SqlJsonPathError) return { error: error.code };
    throw error;
  }
}
