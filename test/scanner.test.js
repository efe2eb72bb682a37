// The scanner alone. Through overJson, JSON.parse would hide a valid text that the scanner refused.
import { expect } from "chai";
import fc from "fast-check";
import { Reads } from "../dist/src/plan/reads.js";
import { scanDocument } from "../dist/src/scanner/scanner.js";
import { selectionOf } from "../dist/src/scanner/selection.js";
import { document, joined, pick } from "./support/arbitraries.js";
import { runs } from "./support/runs.js";
import { chooser, respelt } from "./support/spellings.js";

function selecting(...paths) {
  const reads = new Reads();
  for (const keys of paths) keys.reduce((inner, key) => inner.member(key), reads);
  return selectionOf(reads, false);
}

const SELECTION = selecting(["a", "a"], ["a", "b"], ["é"]);
const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

function isJson(bytes) {
  try {
    JSON.parse(decoder.decode(bytes));
    return true;
  } catch {
    return false;
  }
}

/** Tries the text both where it is kept and where it is skipped. */
function expectSameVerdict(bytes) {
  for (const [before, after] of [
    ["", ""],
    ['{"a":', "}"],
    ['{"skipped":', "}"],
    ['{"skipped":[', "]}"],
  ]) {
    const text = Buffer.concat([Buffer.from(before), bytes, Buffer.from(after)]);
    const isAccepted = scanDocument(SELECTION, text) !== undefined;
    // A long exponent is left to the caller.
    if (isAccepted || !/e[+-]?\d{3}/i.test(text)) expect(isAccepted, text.toString("latin1")).to.equal(isJson(text));
  }
}

describe("the scanner", () => {
  it("accepts what JSON.parse does, and nothing else, in text that has been damaged", () => {
    const junk = fc.array(fc.oneof(pick(...Buffer.from('{}[]:,"\\ue0-+.Etfn \n\t\0\x1f\x7f/')), fc.nat(255)), {
      maxLength: 2,
    });
    const choices = fc.array(fc.nat(9), { minLength: 5 });
    const property = fc.property(document, choices, fc.nat(), fc.nat(2), junk, (doc, list, where, cut, extra) => {
      const bytes = Buffer.from(respelt(doc, chooser(list)));
      const at = where % bytes.length;
      expectSameVerdict(bytes);
      expectSameVerdict(bytes.subarray(0, at));
      expectSameVerdict(Buffer.concat([bytes.subarray(0, at), Buffer.from(extra), bytes.subarray(at + cut)]));
    });
    fc.assert(property, runs(3000));
  });

  it("does so for any run of tokens", () => {
    const token = pick(..."{}[]:,-0.1e+ ", '"a"', '"a":', "true", "false", "null", "fals", "\\");
    fc.assert(
      fc.property(joined(token, 1, 7), text => expectSameVerdict(Buffer.from(text))),
      runs(3000),
    );
  });

  it("does so with each token at every offset of a vector", () => {
    const inStrings = [
      '"',
      '\\"',
      "\\\\",
      "\\u00e9",
      "\\u00g9",
      "\\x",
      "\\",
      "é",
      "€",
      "😀",
      "\n",
      "\x1f",
      "\x7f",
      "\0",
    ];
    for (let offset = 0; offset < 50; offset++) {
      const padding = "x".repeat(offset);
      for (const token of inStrings) {
        for (const text of [`"${padding}${token}"`, `{"${padding}${token}x":1}`, `"${padding}${token}`])
          expectSameVerdict(Buffer.from(text));
      }
      for (const token of ["-12.5e3", "1.", "-", "true", "tru", "false", "null", "{}", "[1]", "1".repeat(offset)]) {
        expectSameVerdict(Buffer.from(" ".repeat(offset) + token));
      }
    }
  });

  it("does so for every kind of UTF-8 sequence", () => {
    const edges = [0x22, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0];
    for (let lead = 0x80; lead <= 0xff; lead++) {
      for (const second of edges) {
        for (const rest of [[], [0x80], [0xbf, 0xbf], [0x80, 0x41], [0xc0, 0x80]])
          expectSameVerdict(Buffer.from([0x22, lead, second, ...rest, 0x22]));
      }
    }
  });

  it("reads a short number as the same double", () => {
    const digits = joined(pick(..."0123456789"), 1, 12);
    const property = fc.property(pick("", "-"), fc.nat(), fc.option(digits), (sign, whole, fraction) => {
      const text = `${sign}${whole}${fraction ? `.${fraction}` : ""}`.slice(0, 15);
      expect(scanDocument(SELECTION, text)).to.equal(JSON.parse(text));
    });
    fc.assert(property, runs(3000));
  });

  it("leaves a container of many small values to JSON.parse, and still skips what is around it", () => {
    // A member that is not selected shows which way the array was built.
    const scanned = elements => scanDocument(SELECTION, `{"a":[${elements},{"c":1}],"c":2,"é":3}`);
    for (const element of ["7", '{"a":{}}', "0.8414709848078965", "1e-7", '"a\\n1"', '"é"', `"${"x".repeat(25)}"`]) {
      const elements = new Array(200).fill(element);
      expect(scanned(elements), element).to.eql({ a: JSON.parse(`[${elements},{"c":1}]`), é: 3 });
      expect(scanned(element), element).to.eql({ a: [JSON.parse(element), {}], é: 3 });
      for (const end of ["", "]", ",]", "}", ",01]", ',"\\x"]']) expectSameVerdict(Buffer.from(`[${elements}${end}`));
    }
    const items = new Array(200).fill('{"a":"SKU-1","b":2,"price":9.5}');
    expect(scanned(items).a).to.eql([...items.map(() => ({ a: "SKU-1", b: 2 })), {}]);
  });

  it("keeps only what is selected, among names of any length", () => {
    const names = Array.from(
      { length: 200 },
      (_, i) => "n".repeat(i % 40) + "aéb😀"[Math.floor(i / 40) % 3] + (i > 120 ? i : ""),
    );
    const wanted = names.filter((_, i) => i % 2 === 0);
    const entries = list => Object.fromEntries(list.map(name => [name, name]));
    expect(scanDocument(selecting(...wanted.map(name => [name])), JSON.stringify(entries(names)))).to.eql(
      entries(wanted),
    );
    expect(scanDocument(SELECTION, '{"a":[{"a":1,"c":2},{"b":{"c":3}},4],"b":5}')).to.eql({
      a: [{ a: 1 }, { b: {} }, 4],
    });
  });
});
