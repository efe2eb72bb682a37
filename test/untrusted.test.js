import { expect } from "chai";
import fc from "fast-check";
import { RE2JS } from "re2js";
import { compile, jsonValue, RuleSet, trace } from "sqljsonpath";
import { safeOptions } from "sqljsonpath/untrusted";
import { joined, pick, text } from "./support/arbitraries.js";
import { ENGINES, outcome } from "./support/outcome.js";
import { slowRuns } from "./support/runs.js";

const SAFE = safeOptions(RE2JS);
const like = (pattern, flags = "") => `$ like_regex ${JSON.stringify(pattern)} flag "${flags}"`;

const CHARACTERS = [..."abAkKsSſKßẞσςΣéİı1_ -\n\r\u2028\xa0\ufeff😀😁𐐀𐐨"];
// prettier-ignore
const ATOMS = [
  ".", ".", "\\s", "\\S", "\\w", "\\W", "\\d", "\\D", "[a-z]", "[^a]", "[^\\W]", "[^]", "[]", "[😀-😁]", "[😀]", "\\ud83d", "\\ude00",
  "\\ud83d\\ude00", "[\\ud800-\\udfff]", "\\p{Lu}", "\\P{Ll}", "[^\\p{L}1]", "[[:alpha:]]", "[^[:alpha:]1]", "[[:graph:]a]", "[\\w--k]",
  "(?!a)\\w", "\\c", "{", "\\1", "\\k",
];
const { pattern } = fc.letrec(tie => ({
  atom: fc.oneof(
    { maxDepth: 2 },
    pick(...CHARACTERS),
    pick(...ATOMS),
    pick(...ATOMS),
    text`(${pick("", "?:")}${tie("pattern")})`,
  ),
  pattern: joined(
    fc.oneof(
      { weight: 5, arbitrary: text`${tie("atom")}${pick("", "", "", "*", "+?", "?", "{2}", "{0,2}")}` },
      { weight: 2, arbitrary: pick("^", "$", "^", "$", "|", "\\b", "\\B", "\\A", "\\Z") },
    ),
    1,
    4,
  ),
}));
const subjects = fc.array(joined(pick(...CHARACTERS, "\ud83d", "\ude00"), 0, 4), { minLength: 30, maxLength: 30 });
const flagsOf = {
  js: pick("", "", "i", "u", "iu", "m", "ms", "v", "iv", "y", "my"),
  postgres: pick("", "i", "m", "s", "im"),
};

for (const engine of ENGINES) {
  describe(`safeOptions (${engine})`, () => {
    const options = { ...SAFE, engine };

    it("gives the answers that RE2 alone would change", () => {
      const cases = [
        ["\\s", "\xa0", true],
        ["^.$", "\r", false],
        ["\\ud83d\\ude00", "😀", true],
        ["^..$", "😀", true],
        ["k", "\u212a", false, "i"],
        ["^b$", "a\rb", true, "m"],
        ["\\A\\Z", "😀", false, "u"],
      ];
      for (const [pattern, subject, expected, flags] of cases)
        for (const given of [options, { engine }])
          expect(compile(like(pattern, flags), given).match(subject), pattern).to.equal(expected);
    });

    for (const [dialect, flags] of Object.entries(flagsOf)) {
      it(`gives the same answers as RegExp in the ${dialect} dialect, or refuses the pattern`, () => {
        let compared = 0;
        const property = fc.property(pattern, flags, subjects, (pattern, flags, subjects) => {
          const [plain, safe] = [{}, options].map(given =>
            outcome(() => compile(like(pattern, flags), { ...given, dialect })),
          );
          if (!safe.value) return void expect(safe.error).to.equal(plain.error ?? "2201B");
          // Against the standard, V8 finds `\B` inside a surrogate pair, and in Node 20 miscounts `[^]{2}` under the v flag.
          if ((/[uv]/.test(flags) && pattern.includes("\\B")) || (flags.includes("v") && pattern.includes("[^]")))
            return;
          compared++;
          expect(subjects.map(one => safe.value.match(one))).to.eql(subjects.map(one => plain.value.match(one)));
        });
        fc.assert(property, slowRuns(500));
        expect(compared).to.be.above(slowRuns(150).numRuns);
      });
    }

    it("refuses a large program, a long path and what RE2 lacks, when compiling", () => {
      for (const pattern of [".{0,1000}".repeat(200), "((a{99}){99}){99}", "\\p{L}".repeat(30), "(a)\\1", "a(?=bc)"])
        expect(
          outcome(() => compile(like(pattern, "u"), options)),
          pattern,
        ).to.eql({ error: "2201B" });
      expect(outcome(() => compile(Array(6).fill(like(".{0,999}")).join("||"), options))).to.eql({ error: "2201B" });
      const long = `$${".a".repeat(1000)}`;
      for (const make of [compile, jsonValue, (path, given) => new RuleSet(given).add(1, path)])
        expect(outcome(() => make(long, options))).to.eql({ error: "54000" });
    });

    it("charges a match by the sizes of the pattern and the string, before making it", () => {
      const [large, small, subject] = ['like_regex "a.{0,999}b"', 'like_regex "(a+)+$"', `${"a".repeat(5000)}!`];
      for (const shape of [
        "$.s _",
        "strict $.s _",
        "$ ? (@.s _)",
        "exists($.s ? (@ _))",
        "$.* _",
        "!($.s _) && $.s == 1",
      ]) {
        const test = pattern => outcome(() => compile(shape.replace("_", pattern), options).test({ s: subject }));
        expect([test(large), test(small)], shape).to.eql([{ error: "54000" }, { value: false }]);
      }
      expect(outcome(() => trace(compile(`$ ${large}`, options), subject))).to.eql({ error: "54000" });
    });

    it("charges little for short strings, and takes a pattern with many words", () => {
      expect(compile('$[*] like_regex "^.{0,255}!$"', options).match(Array(300).fill("hi"))).to.equal(false);
      expect(compile(like("\\w+ ".repeat(12)), { ...options, dialect: "postgres" }).match("é ".repeat(12))).to.equal(
        true,
      );
    });

    it("changes the case of a long string as it does that of a short one", () => {
      const cases = { lower: ["ΣAİ ", "σai "], upper: ["ßaé ", "ßAÉ "], initcap: ["éΣ a-", "Éσ A-"] };
      for (const [method, [given, expected]] of Object.entries(cases))
        expect(compile(`$.${method}()`, options).first(given.repeat(9000))).to.equal(expected.repeat(9000));
    });

    it("bounds a RuleSet's work on one event", () => {
      const failed = [];
      const rules = new RuleSet({ ...options, onError: ({ code }, id) => failed.push(`${id} ${code}`) });
      // Each costs about 2,000 steps for every 64 characters, which is 94,000.
      for (let id = 0; id < 12; id++) rules.add(id, like("^a.{0,999}"));
      expect(rules.match("a".repeat(2990))).to.eql([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
      expect(failed).to.eql(["10 54000", "11 54000"]);
      expect(rules.check(like("(a)\\1")).errors.map(({ code }) => code)).to.eql(["2201B"]);
    });
  });
}
