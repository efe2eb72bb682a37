import { translatePostgresRegex } from "../runtime/regex/postgres.js";
import type { Dialect } from "./dialects.js";

const POSTGRES: Dialect = {
  name: "postgres",
  extraSyntax: false,
  readNumber: "readExact",
  readText: "readExact",
  toSqlType: "toSqlType",
  toDouble: "toDoublePrecision",
  arithmetic: "exactArithmetic",
  native: { numbers: "safe integers", operators: "+-*%" },
  datetime: "SQL",
  dateType: "timestamp with time zone",
  defaultZone: undefined,
  translateRegex: translatePostgresRegex,
  keyOrder: "jsonbKeys",
  printsVerbatim: true,
};

export const postgresDialect = (): Dialect => POSTGRES;
