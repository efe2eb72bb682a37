// `--remove` and `--mask`.
import { REMOVAL, replacing } from "../change/index.js";
import { pathsOf } from "../change/paths.js";
import { compile } from "../index.js";
import { TextChanger } from "../records/changes/index.js";
import { stringOf } from "../records/changes/text.js";
import type { JsonRecord } from "../records/json-record.js";
import { SqlJsonPathError } from "../runtime/errors.js";
import { parseJson } from "./files.js";
import type { Job } from "./job.js";
import { requireVariables, type JobConfig } from "./variables.js";

export interface Redaction {
  readonly remove: readonly string[];
  readonly mask: readonly string[];
  /** JSON text. */
  readonly maskWith: string;
}

/** Every path sees the record as it was read, so no change can hide a match from another. */
export function redactorFor(
  { remove, mask, maskWith }: Redaction,
  { options, input }: Job,
  config: JobConfig,
): (record: JsonRecord) => JsonRecord {
  const [masked, removed] = [mask, remove].map(paths => paths.map(path => compile(path, options)));
  const statements = [...masked!, ...removed!];
  for (const { variables } of statements) requireVariables(variables, config);
  const steps = [
    { searches: pathsOf(masked!).searches, change: replacing(parseJson(maskWith, "--mask-with")) },
    { searches: pathsOf(removed!).searches, change: REMOVAL },
  ];
  const context = { format: input, limit: Infinity, isExact: input.isExact, selection: undefined, indentOf: undefined };
  const changer = new TextChanger(pathsOf(statements), context);
  return record => {
    const { textAfter } = record;
    if (textAfter && /\{\s*"/.test(stringOf(textAfter)))
      throw new SqlJsonPathError("22023", "The line has a second JSON object, which would be printed unchanged");
    return record.rewritten(changer.change(record.bytes, steps, config) as Uint8Array);
  };
}
