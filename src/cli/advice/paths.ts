// Advice that needs no record.
import { parse } from "../../ast/parse.js";
import { lint } from "../../lint/index.js";
import { excerpt } from "../../runtime/errors.js";
import { hasOwn } from "../../runtime/own.js";
import type { Schema } from "../../schema/reader.js";
import type { Job } from "../job.js";
import type { Selector } from "../selector.js";
import { variablesOf } from "../variables.js";

/** Linting parses a path again, so a large file of rules is checked only in part. */
const MAX_PATHS = 1000;
const MAX_WARNINGS = 10;

export function warningsAbout(job: Job, { paths, itemPath }: Selector, schema: Schema | undefined): string[] {
  const { query, table, filter, count, options } = job;
  // A rule may have variables of its own.
  const known = schema === undefined ? {} : { schema, variables: hasOwn(query, "path") ? variablesOf(job) : undefined };
  const { dialect } = options;
  const warnings: string[] = [];
  for (const { source, name, role } of paths.slice(0, MAX_PATHS)) {
    const [asFilter, isOnItems] = [role === "filter" || role === "rule", role === "column" && itemPath !== "$"];
    for (const { code, message, span } of lint(source, { dialect, asFilter, ...(!isOnItems && known) })) {
      // A change is made once, however often its place is found.
      if (role === "change" && code === "duplicate-descendants") continue;
      warnings.push(`${name ? `${name}: ` : ""}${message} [${code}]\n${excerpt({ source, ...span })}`);
    }
  }
  if (!filter && (count || table || job.format) && (itemPath === undefined || parse(itemPath, { dialect }).predicate)) {
    const effect = count ? "--count counts every record" : "the columns are read from that";
    const result = itemPath === undefined ? "Rules give a list of ids" : "This path gives true or false";
    warnings.unshift(`${result} for each record, so ${effect}. Add --filter to keep only the records that match`);
  }
  return warnings.slice(0, MAX_WARNINGS);
}
