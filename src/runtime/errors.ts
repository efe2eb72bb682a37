/** A range of the path's text, in UTF-16 offsets; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A span together with the text that it refers to. */
export interface Site extends Span {
  readonly source: string;
}

export const NOWHERE: Site = { source: "", start: 0, end: 0 };

const CONTEXT = 60;

/** Keeps control characters, which a terminal or a log would act on, out of a message. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, " ");

/** The line at fault, cut to a readable width, with carets under the span. */
export function excerpt({ source, start, end }: Site): string {
  const before = source.slice(Math.max(0, start - CONTEXT), start).replace(/^[^]*\n/, "");
  const rest = source.slice(start, start + CONTEXT).replace(/\n[^]*/, "");
  const carets = "^".repeat(Math.max(1, Math.min(end - start, rest.length)));
  return `  ${printable(before + rest)}\n  ${" ".repeat([...before].length)}${carets}`;
}

/** The base of every error that the library raises. */
export class SqlJsonPathError extends Error {
  override name = "SqlJsonPathError";
  /** PostgreSQL's SQLSTATE for the same fault. */
  readonly code: string;
  /** The message without its excerpt of the path. */
  readonly reason: string;
  /** The part of the path at fault. */
  readonly span: Span;

  constructor(code: string, reason: string, site: Site = NOWHERE) {
    super(printable(reason) + (site.source && `\n${excerpt(site)}`));
    this.code = code;
    this.reason = printable(reason);
    this.span = { start: site.start, end: site.end };
  }
}

/** The path itself is wrong. */
export class SqlJsonPathSyntaxError extends SqlJsonPathError {
  override name = "SqlJsonPathSyntaxError";
}

/** The path cannot be evaluated on this document with this config. */
export class SqlJsonPathEvaluationError extends SqlJsonPathError {
  override name = "SqlJsonPathEvaluationError";
}

/** The path or the document is past a limit: `54000` for size or work, `54001` for depth. */
export class SqlJsonPathLimitError extends SqlJsonPathError {
  override name = "SqlJsonPathLimitError";
}

/** `undefined` after one of these errors. Any other is thrown on. */
export function unlessFailing<Result>(run: () => Result): Result | undefined {
  try {
    return run();
  } catch (error) {
    if (error instanceof SqlJsonPathError) return undefined;
    throw error;
  }
}

/** Text of any length, cut to fit in a message. */
export const clip = (text: string, length = CONTEXT): string =>
  text.length > length ? `${text.slice(0, length)}…` : text;

export const textAt = ({ source, start, end }: Site): string => clip(source.slice(start, end));
