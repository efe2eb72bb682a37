// The text of one batch's results.
import { stringify, type Layout, type TokenKind } from "../json/stringify.js";
import { concat, encode, NEWLINE } from "../records/bytes.js";
import type { JsonRecord } from "../records/json-record.js";
import { printable } from "../runtime/errors.js";
import type { Row } from "../table/rows.js";
import { DelimitedWriter } from "./delimited.js";
import type { Job } from "./job.js";
import type { Selector } from "./selector.js";
import { plainText } from "./plain-text.js";

const COLOURS: Readonly<Record<TokenKind, string>> = { key: "34;1", string: "32", number: "36", keyword: "35" };
const paint = (kind: TokenKind, text: string): string => `\x1b[${COLOURS[kind]}m${text}\x1b[0m`;

/** Whether records are printed as they were written. */
export const copiesRecords = (job: Job): boolean => job.filter && !job.table && !job.format && !job.pretty && !job.raw;

export class Printer {
  private readonly layout: Layout;
  private writer: DelimitedWriter | undefined;
  private readonly copied: Uint8Array[] = [];
  private text = "";

  constructor(
    private readonly job: Job,
    private readonly selector: Selector,
    private readonly file: string,
  ) {
    this.layout = { pretty: job.pretty, paint: job.colour && job.pretty ? paint : undefined, nonFinite: false };
    this.writer = job.format && selector.columns && new DelimitedWriter(selector.columns, job.format);
  }

  /** `tell` takes a remark on the record. */
  print(record: JsonRecord, items: readonly unknown[], tell: (text: string) => void): void {
    const labels = this.job.labels.length > 0 ? this.labelsOf(record) : undefined;
    const { memberColumns } = this.selector;
    if (memberColumns) {
      const isFirst = !memberColumns.names;
      const rows = memberColumns.rowsOf(items, tell);
      this.writer ??= new DelimitedWriter([...memberColumns.names!], this.job.format!);
      return (isFirst ? this.writer.header(this.job.labels) : this.writer).rows(rows, labels);
    }
    if (this.writer) return this.writer.rows(items as Row[], labels);
    const prefix = labels ? `${printable(labels.join(":"))}:` : "";
    if (copiesRecords(this.job)) {
      if (prefix) this.copied.push(encode(prefix));
      this.copied.push(record.oneLine(), NEWLINE);
    } else this.text += `${items.map(item => prefix + this.textOf(item, record)).join("\n")}\n`;
  }

  /** A result that comes from no one record. */
  printAlone(item: unknown): void {
    this.text += `${this.textOf(item, undefined)}\n`;
  }

  /** In a buffer of its own. */
  output(): Uint8Array {
    return this.writer?.output() ?? (copiesRecords(this.job) ? concat(this.copied) : encode(this.text));
  }

  private labelsOf({ line }: JsonRecord): unknown[] {
    return this.job.labels.map(label => (label === "file" ? this.file : line));
  }

  private textOf(item: unknown, record: JsonRecord | undefined): string {
    const plain = this.job.raw ? plainText(item) : undefined;
    if (plain !== undefined) return plain;
    const text = stringify(item, this.layout);
    const mayHaveLost = item !== null && text.includes("null") && (!this.job.input.isExact || record?.mayBeNonFinite);
    return mayHaveLost ? stringify(item, { ...this.layout, nonFinite: true }) : text;
  }
}
