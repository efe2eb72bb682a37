// Looks for a mistake in each column that was always empty, each rule that never matched, and the like.
import { isAggregate } from "../../ast/methods.js";
import { endOf } from "../../ast/roles.js";
import { compile, trace, type SqlJsonPathStatement, type Trace } from "../../index.js";
import { stringify } from "../../json/stringify.js";
import type { Job } from "../job.js";
import type { NamedPath, Selector } from "../selector.js";
import { MAX_LINES, sampleName, whyNothingMatched } from "./no-match.js";
import type { Sample } from "./sample.js";

/** Each rule that is looked into costs a trace of each record in the sample. */
const MAX_RULES_SEEN = 1000;
const MAX_RULES_TRACED = 10;

export class Review {
  constructor(
    private readonly job: Job,
    private readonly selector: Selector,
    private readonly sample: Sample,
    /** The keys of the columns that had a value, or of the rules that matched. */
    private readonly used: ReadonlySet<string>,
  ) {}

  private statementFor(source: string): SqlJsonPathStatement {
    return compile(source, { ...this.job.options, ...this.selector.config, engine: "interpreter" });
  }

  private pathsAs(role: NamedPath["role"]): NamedPath[] {
    return this.selector.paths.filter(path => path.role === role && !this.used.has(path.key!));
  }

  /** `undefined` if there is nothing to say, as when its value is simply null. */
  private whyEmpty({ source }: NamedPath): string | undefined {
    const [rows, column] = [this.statementFor(this.selector.itemPath!), this.statementFor(source)];
    // That has been warned of already.
    if (rows.ast.predicate) return undefined;
    const isKept = (record: unknown): boolean => !this.job.filter || this.selector.test(record) !== this.job.invert;
    const item = this.sample
      .map(record => (isKept(record) ? rows.first(record) : undefined))
      .find(one => one !== undefined);
    if (item === undefined) return "";
    const [reason] = column.ast.predicate ? [] : (this.sample.map(() => trace(column, item).reasons, 1)[0] ?? []);
    if (reason) return `. ${reason.message}`;
    const [values = []] = this.sample.map(() => column.all(item), 1);
    if (values.every(value => value === null)) return undefined;
    return ". Its path finds something that is not one value of its type";
  }

  emptyColumns(): string[] {
    const paths = this.pathsAs("column");
    return (this.selector.columns ?? [])
      .filter(name => !this.used.has(name))
      .flatMap(name => {
        const path = paths.find(({ key }) => key === name);
        const why = path ? this.whyEmpty(path) : "";
        return why === undefined ? [] : `Column ${stringify(name)} is empty in every row${why}`;
      })
      .slice(0, MAX_LINES);
  }

  idleRules(): string[] {
    const mayBeWrong = ({ reasons }: Trace): boolean =>
      reasons.some(({ code }) => /^(?:missing-member|type-mismatch|error)$/.test(code));
    return this.pathsAs("rule")
      .slice(0, MAX_RULES_SEEN)
      .filter(rule => this.sample.map(rule.trace!, 1).some(mayBeWrong))
      .slice(0, MAX_RULES_TRACED)
      .flatMap(({ name, trace }) =>
        whyNothingMatched(this.sample, this.job, trace!)
          .slice(0, 1)
          .map(why => `${name} finds nothing. ${why}`),
      )
      .slice(0, MAX_LINES);
  }

  /** The paths of `--remove` and `--mask` that read a name which the first records lack, but nearly have. */
  misspeltChanges(): string[] {
    return this.pathsAs("change").flatMap(({ name, source }) => {
      const statement = this.statementFor(source);
      const traces = this.sample.map(record => trace(statement, record, { values: false }).reasons);
      const slip = traces.flat().find(reason => reason.suggestion !== undefined);
      const isNeverFound = slip && traces.every(reasons => reasons.length > 0);
      return isNeverFound ? `${name} found nothing in ${sampleName(traces)}: ${slip.message}` : [];
    });
  }

  /** For a last aggregate that had one item in each record, and so was surely meant for them all, or that had none. */
  aggregate(): string[] {
    const { itemPath = "$" } = this.selector;
    const last = endOf(this.statementFor(itemPath).ast.root);
    if (!isAggregate(last) || itemPath.slice(last.span!.end).trim() !== "") return [];
    const operand = itemPath.slice(0, last.span!.start);
    const [counter, finder] = [this.statementFor(`${operand}.count()`), this.statementFor(operand)];
    const counts = this.sample.map(record => counter.first(record) as number);
    if (this.job.total) {
      const mistakes = counts.some(Boolean)
        ? []
        : whyNothingMatched(this.sample, this.job, record => trace(finder, record));
      return mistakes.map(why => `.${last.name}() had no items. ${why}`);
    }
    const isLone = counts.filter(count => count === 1).length > 1 && counts.every(count => count <= 1);
    const advice = `.${last.name}() runs on each record alone, and had one item in each. Add --total to run it over all the records`;
    return isLone ? [advice] : [];
  }
}
