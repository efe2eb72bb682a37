// Says what was probably meant, where a habit gives a wrong answer without an error. It never changes the output.
import { isatty } from "node:tty";
import { OPEN_BRACKET, skipBlanks } from "../../records/bytes.js";
import type { Batch } from "../../records/framing/cutter.js";
import { closingOf } from "../../records/framing/lexer.js";
import { hasOwn } from "../../runtime/own.js";
import type { Schema } from "../../schema/reader.js";
import { warn } from "../failure.js";
import type { Job } from "../job.js";
import type { Selector } from "../selector.js";
import type { Outcome } from "../outcome.js";
import { whyNothingMatched } from "./no-match.js";
import { warningsAbout } from "./paths.js";
import { Sample } from "./sample.js";
import { Review } from "./unused.js";

export interface AdviceContext {
  /** The flags as they were written. */
  readonly spellings: readonly string[];
  readonly schema: Schema | undefined;
}

export class Adviser {
  private readonly said = new Set<string>();
  private readonly sample: Sample;
  private readonly used = new Set<string>();
  private doubts = 0;
  private firstDoubt = "";
  /** What the present input has held so far. */
  private content: "nothing" | "one array" | "more" = "nothing";

  constructor(
    private readonly job: Job,
    private readonly selector: Selector,
  ) {
    this.sample = new Sample(job.input);
  }

  beforeRun({ spellings, schema }: AdviceContext): void {
    if (spellings.includes("-c"))
      this.say("-c means --count here. For jq's -c, leave it out or use --compact. Write --count to silence this");
    for (const warning of warningsAbout(this.job, this.selector, schema)) this.say(warning);
  }

  beforeInput(fd: number): void {
    this.content = "nothing";
    if (isatty(fd)) this.say("Waiting for JSON from the terminal. End it with Ctrl-D, or give a file");
  }

  see(batch: Batch): void {
    const { bytes } = batch;
    this.sample.add(batch);
    const start = skipBlanks(bytes, 0);
    if (start === bytes.length || this.job.input.each || !this.aboutOneArray) return;
    const end = this.content === "nothing" && bytes[start] === OPEN_BRACKET ? closingOf(bytes, start) : -1;
    this.content = end >= 0 && skipBlanks(bytes, end) === bytes.length ? "one array" : "more";
  }

  /** What to say if an input is one array, where that is likely to be a mistake. */
  private get aboutOneArray(): string | undefined {
    const { filter, query, table, format } = this.job;
    if (filter && !(hasOwn(query, "path") && query.path === "$"))
      return "The input is one array, which --filter keeps or drops whole. Add --each to test its elements";
    const isOneRow = (table ?? format) && this.selector.itemPath === "$";
    return isOneRow ? "The input is one array, which makes one row. Add --each for a row from each element" : undefined;
  }

  /** `placeOf` names a line of the present input. */
  note({ used, doubts, firstDoubt }: Outcome, placeOf: (line: number) => string): void {
    for (const key of used) this.used.add(key);
    if (firstDoubt) this.firstDoubt ||= placeOf(firstDoubt.line) + (firstDoubt.text && `: ${firstDoubt.text}`);
    this.doubts += doubts;
  }

  afterInput(): void {
    if (this.content === "one array") this.say(this.aboutOneArray!);
  }

  /** For a run that had no error. */
  afterRun(hasFound: boolean): void {
    const { job, selector, sample, doubts } = this;
    const review = new Review(job, selector, sample, this.used);
    const trace = hasFound || job.why || job.invert ? undefined : selector.trace;
    const mistakes = trace ? whyNothingMatched(sample, job, trace).map(why => `Nothing matched. ${why}`) : [];
    const uncompared = `${doubts} ${doubts === 1 ? "record could not be compared, at" : "records could not be compared, the first at"} ${this.firstDoubt}`;
    const lines = [
      ...mistakes,
      ...(hasFound ? review.emptyColumns() : []),
      ...review.idleRules(),
      ...review.misspeltChanges(),
      ...(job.filter || mistakes.length > 0 ? [] : review.aggregate()),
      ...(doubts > 0 && mistakes.length === 0 ? [uncompared] : []),
    ];
    for (const line of lines) this.say(line);
  }

  private say(advice: string): void {
    if (!this.said.has(advice)) warn(advice);
    this.said.add(advice);
  }
}
