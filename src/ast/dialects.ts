// Every difference between the two dialects. Functions that run per document are given by their names in the
// runtime, so that generated code can import them.
import { checkLuxonTemplate } from "../runtime/datetime/luxon-template.js";
import { SqlJsonPathError, type Site } from "../runtime/errors.js";
import { translateJsRegex } from "../runtime/regex/js.js";
import type { RegexTranslator } from "../runtime/regex/translation.js";
import { postgresDialect } from "./postgres-dialect.js";

export type DialectName = "js" | "postgres";

export interface Dialect {
  readonly name: DialectName;
  /** `$["key"]` and lists of names, `x.startsWith(y)`, `$` inside variable names, and the methods that PostgreSQL lacks. */
  readonly extraSyntax: boolean;
  readonly readNumber: "readDouble" | "readExact";
  /** For `.number()` on a string. */
  readonly readText: "readLong" | "readExact";
  readonly toSqlType: "toSqlTypeOfLongText" | "toSqlType";
  readonly toDouble: "toNearestDouble" | "toDoublePrecision";
  readonly arithmetic: "doubleArithmetic" | "exactArithmetic";
  /** The numbers on which JavaScript's own operators give the dialect's answer, and those operators. */
  readonly native: { readonly numbers: "finite" | "safe integers"; readonly operators: string };
  readonly datetime: "Date" | "SQL";
  /** What `.type()` calls a `Date`. */
  readonly dateType: string;
  readonly checkTemplate?: (template: string, site: Site) => void;
  readonly defaultZone: string | undefined;
  readonly translateRegex: RegexTranslator;
  readonly keyOrder: `${"ownKeys" | "jsonbKeys"}${"" | "ToChange"}`;
  /** Whether `toString()` repeats PostgreSQL's text even where that drops parentheses which the path needs. */
  readonly printsVerbatim: boolean;
}

const JS: Dialect = {
  name: "js",
  extraSyntax: true,
  readNumber: "readDouble",
  readText: "readLong",
  toSqlType: "toSqlTypeOfLongText",
  toDouble: "toNearestDouble",
  arithmetic: "doubleArithmetic",
  native: { numbers: "finite", operators: "+-*/%" },
  datetime: "Date",
  dateType: "date",
  checkTemplate: checkLuxonTemplate,
  defaultZone: "UTC",
  translateRegex: translateJsRegex,
  keyOrder: "ownKeys",
  printsVerbatim: false,
};

export function dialectNamed(name: unknown = "js"): Dialect {
  if (name === "js") return JS;
  if (name === "postgres") return postgresDialect();
  throw new SqlJsonPathError("22023", 'The dialect option must be "js" or "postgres"');
}
