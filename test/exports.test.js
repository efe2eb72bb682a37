import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect } from "chai";
import { build } from "esbuild";
import { build as builders } from "sqljsonpath/ast";

const MAIN = `RuleSet SqlJsonPathError SqlJsonPathEvaluationError SqlJsonPathLimitError SqlJsonPathSyntaxError compile jsonQuery jsonTable jsonValue lint locate one pick remove schemaOf set toPostgres trace update`;

// A name may be added here, but once released it may never be removed.
const EXPORTS = {
  ".": MAIN,
  "./interpreter": MAIN,
  "./lite": "SqlJsonPathError SqlJsonPathEvaluationError SqlJsonPathLimitError SqlJsonPathSyntaxError compile one",
  "./ast": "build jsonpath parse print toRegExp walk",
  "./precompile": "precompile",
  "./plugin": "default esbuild rollup rspack vite webpack",
  "./records": "RecordError filterRecords overJson readRecords stringify",
  "./untrusted": "safeOptions",
  "./editor": "complete tokens typeAt",
  "./codemirror": "sqljsonpath",
  "./runtime": `Fault NOT_AN_ARRAY NOT_AN_OBJECT NOT_ONE_NUMBER NO_LISTED_MEMBER NO_MEMBER OUT_OF_BOUNDS SEVERAL abs
    acrossDates adapting among and answersOf arraySize average btrim ceiling compareStrings contains
    dateKey dateOrdinal datetimeKey datetimeOrdinal decimal descendants doubleArithmetic endsWith equal
    exactArithmetic failedList failedMatch failedValue faultOf firstOf floor fromEpoch fromFunction
    fromJson greater greaterOrEqual initcap innerPlace instantOrdinal isContainer isJsonObject
    isKnownZone isOperand isStream join jsDateKey jsDateOrdinal jsonbKeys jsonbKeysToChange lengthOf
    less lessOrEqual listHas listOf listed lookUp lookUpWithin lower ltrim matchOf matches maximum
    minimum minus not notEqual objectKey onEmpty onError or outsidePlace ownKeys ownKeysToChange owns
    pairPlace pairsOf plus precompiled priceOfInitcap priceOfJsDate priceOfJson priceOfMatch
    priceOfNumber priceOfSearch priceOfSqlDate priceOfUpper readDouble readExact readLong regex
    rememberingKey rememberingLast replace report rootPlace rtrim sizeOf spend spendOnKeys spendOne
    spendSteps splitPart sqlTemplate startsWith strictOr sum testPairs timestampKey timestampOrdinal
    timestampTzKey timestampTzOrdinal toArgument toBigint toBoolean toDecimal toDoublePrecision toEpoch
    toExactResult toIndex toInteger toJsDate toJsDateWith toNearestDouble toNumber toResult
    toSqlDatetime toSqlDatetimeWith toSqlType toSqlTypeOfLongText toText typeOf upper valuesOf variable
    withDefaults zoneOf`,
};
const BUILDERS =
  "any anyArray anyKey arrayIndex binary current filter key last link literal method number path regex root subscript unary variable";

const specifier = entry => `sqljsonpath${entry.slice(1)}`;

/** The text of every module that an entry point imports, dependencies included. */
async function importGraph(entry) {
  const entryPoints = [fileURLToPath(import.meta.resolve(specifier(entry)))];
  const { metafile } = await build({ entryPoints, bundle: true, write: false, metafile: true, format: "esm" });
  return Object.keys(metafile.inputs).map(file => ({ file, text: readFileSync(file, "utf8") }));
}

describe("the public exports", () => {
  it("are these entry points", () => {
    expect(JSON.parse(readFileSync("package.json", "utf8")).exports).to.have.all.keys(
      ...Object.keys(EXPORTS),
      "./package.json",
    );
  });

  for (const [entry, names] of Object.entries(EXPORTS)) {
    it(`of ${specifier(entry)} are these`, async () => {
      expect(Object.keys(await import(specifier(entry)))).to.eql(names.split(/\s+/));
    });
  }

  it("include these builders", () => expect(Object.keys(builders)).to.eql(BUILDERS.split(" ")));
});

describe("what the entry points import", () => {
  const evaluators = async entry =>
    (await importGraph(entry)).filter(({ text }) => /\b(Function|eval)\s*\(|\bnew Function\b/.test(text));

  it("has one file that evaluates code in the main entry", async () => {
    expect((await evaluators(".")).map(({ file }) => file)).to.eql(["dist/esm/index.js"]);
  });

  it("has none in the interpreter, runtime and records entries, which bundle for a browser", async () => {
    for (const entry of ["./interpreter", "./runtime", "./records", "./editor"])
      expect(await evaluators(entry)).to.eql([]);
  });
});

describe("a bundle that imports only compile", () => {
  it("has nothing of schemas, the editor or changes", async () => {
    const stdin = { contents: 'export { compile } from "sqljsonpath";', resolveDir: process.cwd() };
    const { outputFiles } = await build({ stdin, bundle: true, write: false, format: "esm" });
    expect(outputFiles[0].text)
      .to.include("Lowering")
      .and.not.to.match(/additionalProperties|Shapes|Lexeme|MatchTree/);
  });
});

describe("import cycles", () => {
  it("exist only where the grammar recurses: a chain has steps, which have predicates, which have chains", async () => {
    const entryPoints = ["index", "cli/main", "records/index", "precompile/plugin"].map(name => `dist/src/${name}.js`);
    const options = {
      bundle: true,
      write: false,
      metafile: true,
      format: "esm",
      platform: "node",
      packages: "external",
    };
    const { inputs } = (await build({ entryPoints, outdir: "unused", ...options })).metafile;
    const importsOf = file => inputs[file]?.imports.map(({ path }) => path) ?? [];
    function isInCycle(file) {
      const reached = new Set(importsOf(file));
      for (const other of reached) for (const next of importsOf(other)) reached.add(next);
      return reached.has(file);
    }
    const parts = ["chain", "guarded-test", "item-tests", "predicate", "scalar-read", "steps", "subscripts"];
    expect(Object.keys(inputs).filter(isInCycle)).to.have.members([
      ...[...parts, "outlined-steps"].map(name => `dist/codegen/${name}.js`),
      ...parts.map(name => `dist/src/interpreter/${name}.js`),
    ]);
  });
});
