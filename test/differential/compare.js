import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { compile } from "sqljsonpath";
import { ENGINES, outcome } from "../support/outcome.js";

const asJson = answer => JSON.parse(JSON.stringify(answer, (_, v) => (typeof v === "bigint" ? Number(v) : v)));

/** `test` is `@@` on a predicate and `@?` on any other path, both of which are silent. */
function forPostgres(question, statement) {
  if (question.op !== "test") return question;
  return { ...question, op: statement?.ast.predicate ? "match" : "exists", silent: true };
}

/** A pattern that cannot be translated is refused when compiling, which docs/dialects.md lists as a difference. */
function isRefusedPattern(path) {
  try {
    compile(path, { dialect: "postgres" });
    return false;
  } catch (error) {
    return /cannot be translated/.test(error.message);
  }
}

/** Puts `count` random paths to PostgreSQL and to both engines. Gives the number of cases and those that differ. */
export async function compareWithPostgres(postgres, suite, seed, count) {
  const cases = fc.sample(suite, { seed, numRuns: count }).flatMap(({ docs, ops = ["all"], ...rest }) => {
    const compiled = ENGINES.map(engine => outcome(() => compile(rest.path, { dialect: "postgres", engine })));
    if (compiled[0].error === "0A000" && isRefusedPattern(rest.path)) return [];
    return ops.flatMap(op =>
      (op === "print" ? [null] : docs).map(doc => ({ question: { ...rest, op, doc }, compiled })),
    );
  });
  const answers = await postgres.ask(cases.map(({ question, compiled }) => forPostgres(question, compiled[0].value)));

  const differences = [];
  cases.forEach(({ question, compiled }, i) => {
    const { op, doc, variables, silent, timeZone } = question;
    const expected = op === "test" && "value" in answers[i] ? { value: answers[i].value === true } : answers[i];
    compiled.forEach(({ value: statement, error }, engine) => {
      const run = () => (op === "print" ? String(statement) : statement[op](doc, { variables, silent, timeZone }));
      const actual = error ? { error } : asJson(outcome(run));
      if (!isDeepStrictEqual(actual, expected))
        differences.push({ engine: ENGINES[engine], ...question, expected, actual });
    });
  });
  return { cases: cases.length, differences };
}
