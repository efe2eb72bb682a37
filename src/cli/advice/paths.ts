// Advice that needs no record.
import { parse } from "../../ast/parse.js";
import { lint } from "../../lint/index.js";
import { excerpt } from "../../runtime/errors.js";
import { hasOwn } from "../../runtime/own.js";
import type { Schema } from "../../schema/reader.js";
import type { Job, Selector } from "../job.js";
import { variablesOf } from "../variables.js";

/** Linting parses a path again, so a large file of rules is checked only in part. */
const MAX_PATHS = 1000;
const MAX_WARNINGS = 10;

export function warningsAbout(job: Job, { paths }: Selector, schema: Schema | undefined): string[] {
  const { query, table, filter, count, options } = job;
  // A rule may have variables of its own.
  const known = schema === undefined ? {} : { schema, variables: hasOwn(query, "path") ? variablesOf(job) : undefined };
  const { dialect } = options;
  const warnings: string[] = [];
  for (const { source, name, asFilter, changes, isOnItems } of paths.slice(0, MAX_PATHS)) {
    for (const { code, message, span } of lint(source, { dialect, asFilter, ...(!isOnItems && known) })) {
      if (changes && code === "duplicate-descendants") continue;
      warnings.push(`${name ? `${name}: ` : ""}${message} [${code}]\n${excerpt({ source, ...span })}`);
    }
  }
  const rowPath = table && hasOwn(table.spec, "path") ? table.spec.path : undefined;
  const path = rowPath ?? (hasOwn(query, "path") ? query.path : undefined);
  if (!filter && (count || table) && (path === undefined || parse(path, { dialect }).predicate)) {
    const effect = count ? "--count counts every record" : "the columns are read from that";
    const result = path === undefined ? "Rules give a list of ids" : "This path gives true or false";
    warnings.unshift(`${result} for each record, so ${effect}. Add --filter to keep only the records that match`);
  }
  return warnings.slice(0, MAX_WARNINGS);
}
