// Says what was probably meant, where a habit gives a wrong answer without an error. It never changes the output.
import { isatty } from "node:tty";
import { concat, OPEN_BRACKET, skipBlanks } from "../../records/bytes.js";
import type { Batch } from "../../records/framing/cutter.js";
import { closingOf } from "../../records/framing/lexer.js";
import { hasOwn } from "../../runtime/own.js";
import type { Schema } from "../../schema/reader.js";
import { warn } from "../failure.js";
import type { Job, Selector } from "../job.js";
import { misspeltRedactions, whyNothingMatched } from "./no-match.js";
import { warningsAbout } from "./paths.js";

/** The first batches are kept until they have this many bytes, unless one is far larger. */
const SAMPLE_SIZE = 2 ** 16;
const MAX_SAMPLE_SIZE = 2 ** 23;

const ONE_ARRAY = "The input is one array, which --filter keeps or drops whole. Add --each to test its elements";

export interface AdviceContext {
  /** The flags as they were written. */
  readonly spellings: readonly string[];
  readonly schema: Schema | undefined;
}

export class Adviser {
  private readonly said = new Set<string>();
  private readonly sample: Batch[] = [];
  private sampled = 0;
  /** What the present input has held so far. */
  private content: "nothing" | "one array" | "more" = "nothing";

  constructor(
    private readonly job: Job,
    private readonly selector: Selector,
  ) {}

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
    if (this.sampled < SAMPLE_SIZE && bytes.length <= MAX_SAMPLE_SIZE)
      this.sample.push({ ...batch, bytes: concat([bytes]) });
    this.sampled += bytes.length;
    const start = skipBlanks(bytes, 0);
    const { filter, input, query } = this.job;
    if (start === bytes.length || !filter || input.each || (hasOwn(query, "path") && query.path === "$")) return;
    const end = this.content === "nothing" && bytes[start] === OPEN_BRACKET ? closingOf(bytes, start) : -1;
    this.content = end >= 0 && skipBlanks(bytes, end) === bytes.length ? "one array" : "more";
  }

  afterInput(): void {
    if (this.content === "one array") this.say(ONE_ARRAY);
  }

  /** For a run that had no error. */
  afterRun(hasFound: boolean): void {
    if (this.job.redaction) for (const line of misspeltRedactions(this.sample, this.job, this.selector)) this.say(line);
    if (hasFound || this.job.why || this.job.invert) return;
    for (const line of whyNothingMatched(this.sample, this.job, this.selector)) this.say(line);
  }

  private say(advice: string): void {
    if (!this.said.has(advice)) warn(advice);
    this.said.add(advice);
  }
}
