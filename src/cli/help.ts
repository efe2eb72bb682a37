import { GROUPS, type Flag } from "./flags.js";

const INTRODUCTION = `Usage: sqljsonpath [options] PATH [FILE...]
       sqljsonpath [options] --rules RULES [FILE...]
       sqljsonpath [options] --remove PATH --mask PATH [FILE...]
       sqljsonpath explain [--dialect NAME] PATH
       sqljsonpath compile QUERIES -o MODULE [--check]
       sqljsonpath schema [FILE...]
       sqljsonpath completion bash|zsh|fish

Runs a SQL/JSON path on each record, and prints each result as JSON.
Reads standard input when there is no FILE, or for "-". Input may be one JSON
document, JSON Lines or concatenated documents, gzipped or not, UTF-8 or UTF-16.

Examples:
  sqljsonpath '$.user.name' events.jsonl
  sqljsonpath --filter '$.status >= 500 && $.path starts with "/api"' log.gz
  sqljsonpath --each --count '$ ? (@.price > $min)' --json-var min=10 items.json
  sqljsonpath --csv --column 'id=$.id' --column 'name=$.user.name' events.jsonl
  tail -f app.log | sqljsonpath --raw '$ ? (@.level == "error").message'
`;

const EXIT_STATUS = "Exit status: 0 on success, 1 for --exit-status and --check, 2 after an error.\n";

const lineFor = ([name, { short, value = "", help }]: [string, Flag]): string =>
  `  ${short ? `-${short},` : "   "} ${`--${name} ${value}`.padEnd(20)} ${help}\n`;

const sections = Object.entries(GROUPS).map(
  ([title, flags]) => `${title}:\n${Object.entries(flags).map(lineFor).join("")}`,
);

export const HELP = [INTRODUCTION, ...sections, EXIT_STATUS].join("\n");
