// Checking and completing a filter against the schema of GitHub's webhooks (@octokit/webhooks-schemas, MIT).
import { createRequire } from "node:module";
import { lint } from "sqljsonpath";
import { complete } from "sqljsonpath/editor";
import { machine, printTable, race, ratio } from "./measure.js";

const schema = createRequire(import.meta.url)("@octokit/webhooks-schemas");

const PATHS = {
  "three conditions": '$.action == "opened" && $.pull_request.user.login != "bot" && $.repository.size > 9',
  "three mistakes": '$.repository.ful_name == "a" || $.sender.id == "1" || $.pull_request.state == "opne"',
  "a filter": '$.commits[*] ? (@.author.email like_regex "@example" && @.added.size() > 1)',
  "`.**`": '$.**.login == "bot"',
};

console.log(`${machine}\n`);
const rows = Object.entries(PATHS).map(([name, path]) => {
  const start = performance.now();
  lint(path, { schema });
  const first = performance.now() - start;
  const times = race({
    checking: () => lint(path, { schema }),
    plain: () => lint(path),
    completing: () => complete(path, path.lastIndexOf(".") + 1, { schema }),
  });
  return [name, ...[first, times.checking, times.checking / times.plain, times.completing].map(ratio)];
});
printTable(["path", "first check, ms", "later checks, ms", "over `lint` with no schema", "completing, ms"], rows);
