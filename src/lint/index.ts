import type { Path } from "../ast/nodes.js";
import { accessorsOf, isFilter } from "../ast/roles.js";
import { walk } from "../ast/walk.js";
import type { Span } from "../runtime/errors.js";
import { QUERY_OPTIONS, readOptions } from "../query/options.js";
import { Query } from "../query/query.js";
import { Checker, type SchemaCode, type Warn } from "../schema/checker.js";
import { schemaOption, type Schema, type SchemaReader } from "../schema/reader.js";
import type { CompileOptions } from "../statement/types.js";
import * as checks from "./checks.js";
import { findNeverTrue } from "./never-true.js";

const CHECKS = {
  "duplicate-descendants": checks.duplicateDescendants,
  "not-in": checks.notIn,
  "unwrapped-size": checks.unwrappedSize,
  "unwrapped-subscript": checks.unwrappedSubscript,
  "subscript-after-filter": checks.subscriptAfterFilter,
  "name-as-subscript": checks.nameAsSubscript,
  "separate-elements": checks.separateElements,
  backspace: checks.backspace,
  "length-member": checks.lengthMember,
  "negative-index": checks.negativeIndex,
  "lost-backslash": checks.lostBackslash,
  "quoted-variable": checks.quotedVariable,
  "astral-in-class": checks.astralInClass,
  "size-after-filter": checks.sizeAfterFilter,
  "bare-member": checks.bareMember,
};

export interface LintOptions extends CompileOptions {
  /** Whether the path is to be used with `test`, to keep or drop documents. */
  readonly asFilter?: boolean | undefined;
  /** What the documents look like. With it, `lint` also finds members, types and values that they cannot have. */
  readonly schema?: Schema | undefined;
}

export interface LintWarning {
  readonly code: keyof typeof CHECKS | "never-true" | SchemaCode;
  readonly message: string;
  readonly span: Span;
}

const OPTIONS = { ...QUERY_OPTIONS, asFilter: Boolean, schema: schemaOption };

/** Warnings about a valid path, in the order of its text. An invalid path throws, as it does in `compile`. */
export function lint(path: string | Path, given?: LintOptions): LintWarning[] {
  const options = readOptions(given, OPTIONS);
  // No pattern is run, so none is given to the `regex` option to refuse.
  return warningsOf(new Query(path, { ...options, regex: undefined }), options.asFilter, options.schema);
}

/** What the schema shows to be wrong with a path. */
export function schemaWarnings(
  query: Query,
  schema: SchemaReader,
  variables: object | undefined = query.defaults?.variables,
): (LintWarning & { readonly code: SchemaCode })[] {
  const warnings: ReturnType<typeof schemaWarnings> = [];
  const warn: Warn = (code, { start, end }, message) => warnings.push({ code, message, span: { start, end } });
  new Checker(schema.begin(), schema.work, variables, warn).check(query.unoptimised());
  return warnings;
}

export function warningsOf(query: Query, asFilter: boolean, schema?: SchemaReader, variables?: object): LintWarning[] {
  const [ast, plan] = [query.tree(), query.plan()];
  const warnings: LintWarning[] = schema ? schemaWarnings(query, schema, variables) : [];
  const explained = new Set(warnings.map(({ span }) => `${span.start} ${span.end}`));
  const add = (code: LintWarning["code"], { start, end }: Span, message: string): void =>
    void warnings.push({ code, message, span: { start, end } });

  const steps = accessorsOf(ast.root);
  const filterEnd = asFilter && !steps.some(isFilter) ? steps.at(-1) : undefined;
  const context = {
    lax: ast.lax,
    dialect: plan.dialect.name,
    source: plan.source,
    filterEnd,
    resultSteps: new Set(steps),
  };
  walk(ast, (node, parent) => {
    for (const [code, check] of Object.entries(CHECKS)) {
      check(node, context, (at, message) => add(code as keyof typeof CHECKS, at.span!, message), parent);
    }
  });
  findNeverTrue(
    plan,
    (site, message) => explained.has(`${site.start} ${site.end}`) || add("never-true", site, message),
  );
  return warnings.sort((a, b) => a.span.start - b.span.start);
}
