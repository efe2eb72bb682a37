export const HELP = `Usage: sqljsonpath [options] PATH [FILE...]
       sqljsonpath [options] --rules RULES [FILE...]
       sqljsonpath explain [--dialect NAME] PATH
       sqljsonpath compile QUERIES -o MODULE [--check]

Runs a SQL/JSON path on each record, and prints each result as a line of JSON.
Reads standard input when there is no FILE, or for "-". Input may be one JSON
document, JSON Lines or concatenated documents, gzipped or not, UTF-8 or UTF-16.

Examples:
  sqljsonpath '$.user.name' events.jsonl
  sqljsonpath --filter '$.status >= 500 && $.path starts with "/api"' log.jsonl.gz
  sqljsonpath --each --count '$ ? (@.price > $min)' --json-var min=10 items.json
  tail -f app.log | sqljsonpath --raw '$ ? (@.level == "error").message'

What to print:
      --filter               the records that pass; a line as it was written
  -c, --count                only the number of results
      --first                only the first result, then stop
  -r, --raw                  strings without quotes
  -p, --pretty               indented; in colour on a terminal, unless NO_COLOR
      --locations            each result with its JSON Pointer
      --why                  as --filter, and says why each record is dropped
      --rules FILE           each record's matching ids, from { "id": "path" }
  -e, --exit-status          exit with 1 if every result is false or null

Rows:
      --column NAME=PATH     a column for each result, or each record kept
      --table FILE           rows from { "path": ..., "columns": { ... } }
      --csv, --tsv           print the rows under a header
      --allow-formulas       put no ' before text that starts with = + - or @

The path:
  -f, --from-file FILE       read the path from a file
      --var NAME=TEXT        set $NAME to a string
      --json-var NAME=JSON   set $NAME to any JSON value
      --dialect NAME         js (default) or postgres
      --time-zone ZONE       an IANA name, or an offset such as +05:30
      --engine NAME          auto (default), codegen or interpreter
      --max-steps N          fail a record that takes more work than this

The input:
      --each                 take the elements of a top-level array as records
      --on-error ACTION      stop (default) or skip, at a bad record
      --max-record-size N    in bytes, or with K or M (default 64M)
      --no-validate          pass over records that cannot match, unparsed
  -j, --jobs N               threads for large inputs (default: cores, at most 4)

compile, which takes a JSON file of { "exportName": "path" }:
  -o, --output FILE          the module; its declarations are written beside it
      --format NAME          esm (default) or cjs (default for a .cjs file)
      --methods LIST         keep only these, as in test,all
      --check                write nothing; exit with 1 if the output is stale
      --dialect, --max-steps as above

  -h, --help                 show this
  -V, --version              show the version

Exit status: 0 on success, 1 for --exit-status and --check, 2 after an error.
`;
