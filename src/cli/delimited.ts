// The lines of `--csv` and `--tsv`. Usual fields go straight into bytes, since joining and encoding strings takes longer
// than finding them in the input did.
import { stringify } from "../json/stringify.js";
import { BACKSLASH, COMMA, LF, QUOTE, SPACE } from "../records/bytes.js";
import type { Row } from "../table/rows.js";
import { plainText } from "./plain-text.js";

export interface Format {
  /** One character of ASCII. */
  readonly separator: string;
  /** Whether a field has backslash escapes, and is never quoted. */
  readonly escapes: boolean;
  readonly allowsFormulas: boolean;
  readonly hasHeader: boolean;
  readonly hasBom: boolean;
}

/** What a spreadsheet would run. Some skip white space first, and some take the full-width signs too. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
/** A spreadsheet that splits at another character would find one here. */
const INNER_FORMULA = /[;,\t]\s*[=+\-@＝＋－＠]/;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
/** Alone on a line, this ends PostgreSQL's COPY. */
const END_OF_COPY = "\\.";
const ESCAPES: Readonly<Record<string, string>> = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r" };
const [ZERO, NINE, SEMICOLON, LETTER_A, LAST_ASCII] = [48, 57, 59, 65, 127];

/** An empty string is `""`, to tell it from null. */
function fieldOf(value: unknown, { separator, escapes, allowsFormulas }: Format): string {
  const plain = plainText(value);
  const isFormula = plain !== undefined && !allowsFormulas && FORMULA.test(plain) && !NUMBER.test(plain);
  const text = isFormula ? `'${plain}` : (plain ?? stringify(value, { nonFinite: true }));
  if (escapes) return text.replace(/[\\\t\n\r]/g, character => ESCAPES[character]!);
  const needsQuotes =
    text === "" ||
    text === END_OF_COPY ||
    text.includes(separator) ||
    /["\r\n]/.test(text) ||
    (plain !== undefined && !allowsFormulas && INNER_FORMULA.test(text));
  return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
}

export class DelimitedWriter {
  private bytes = Buffer.allocUnsafeSlow(2 ** 16);
  private length = 0;
  private readonly separator: number;

  constructor(
    private readonly columns: readonly string[],
    private readonly format: Format,
  ) {
    this.separator = format.separator.charCodeAt(0);
  }

  /** What has been written, in a buffer of its own. */
  output(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  header(labels: readonly string[]): this {
    if (this.format.hasBom) this.text("\ufeff");
    if (this.format.hasHeader) this.rows([Object.fromEntries(this.columns.map(name => [name, name]))], labels);
    return this;
  }

  /** Writes all of them, or after an error none. `labels` are fields that come before each row's own. */
  rows(rows: readonly Row[], labels?: readonly unknown[]): void {
    const start = this.length;
    try {
      const prefix = labels?.map(label => fieldOf(label, this.format) + this.format.separator).join("");
      for (const row of rows) {
        if (prefix) this.text(prefix);
        this.row(row);
      }
    } catch (error) {
      this.length = start;
      throw error;
    }
  }

  private row(row: Row): void {
    const { columns } = this;
    for (let i = 0; i < columns.length; i++) {
      // Readers pass over an empty line.
      const value = row[columns[i]!] ?? (columns.length === 1 ? "" : null);
      this.reserve(typeof value === "string" ? value.length + 3 : 32);
      if (typeof value === "number") this.number(value);
      else if (value !== null && !(typeof value === "string" && this.usualString(value)))
        this.text(fieldOf(value, this.format));
      this.bytes[this.length++] = i + 1 < columns.length ? this.separator : LF;
    }
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * (this.length + count));
    larger.set(this.output());
    this.bytes = larger;
  }

  private text(text: string): void {
    this.reserve(3 * text.length + 1);
    this.length += this.bytes.write(text, this.length);
  }

  private number(value: number): void {
    // V8 prints an integer past 31 bits, such as a time in milliseconds, by its slow method for fractions.
    const isLong = value >= 2 ** 31 && Number.isSafeInteger(value);
    const high = isLong ? Math.floor(value / 1e8) | 0 : value;
    const [{ bytes }, digits] = [this, String(high)];
    for (let i = 0; i < digits.length; i++) bytes[this.length++] = digits.charCodeAt(i);
    if (!isLong) return;
    for (let i = 7, low = (value - high * 1e8) | 0; i >= 0; i--, low = (low / 10) | 0)
      bytes[this.length + i] = ZERO + (low % 10);
    this.length += 8;
  }

  /** Writes a string of printable ASCII that starts with a letter or digit and needs no care, and declines any other. */
  private usualString(text: string): boolean {
    const first = text.charCodeAt(0);
    if (!(first >= LETTER_A || (first >= ZERO && first <= NINE))) return false;
    const { bytes } = this;
    const needsQuotes = text.includes(this.format.separator);
    let at = this.length;
    if (needsQuotes) bytes[at++] = QUOTE;
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      if (unit < SPACE || unit === QUOTE || unit === BACKSLASH || unit === SEMICOLON || unit > LAST_ASCII) return false;
      if (unit === COMMA && !needsQuotes) return false;
      bytes[at++] = unit;
    }
    if (needsQuotes) bytes[at++] = QUOTE;
    this.length = at;
    return true;
  }
}
