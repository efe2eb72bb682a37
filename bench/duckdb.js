// Counts the records of a log that pass a filter, in DuckDB: node duckdb.js FILE COLUMNS CONDITION
import { DuckDBInstance } from "@duckdb/node-api";

const [file, columns, condition] = process.argv.slice(2);
const connection = await (await DuckDBInstance.create()).connect();
const sql = `select count(*) from read_ndjson($1, columns = {${columns}}) where ${condition}`;
console.log(String((await connection.runAndReadAll(sql, [file])).getRows()[0][0]));
