import { expect } from "chai";
import { compile } from "sqljsonpath";
import { precompile } from "sqljsonpath/precompile";
import * as runtime from "sqljsonpath/runtime";
import { DIALECTS, ENGINES, outcome } from "./outcome.js";

/** Runs the CommonJS form of a precompiled module, which unlike the ES form can be loaded synchronously. */
function loadPrecompiled(path, options) {
  const exports = {};
  new Function("exports", "require", precompile({ query: path }, { ...options, format: "cjs" }).code)(
    exports,
    () => runtime,
  );
  return exports.query;
}

export const COMPILERS = {
  ...Object.fromEntries(ENGINES.map(engine => [engine, (path, options) => compile(path, { ...options, engine })])),
  precompiled: loadPrecompiled,
};

/** Declares the same tests for every engine. `define` is given that engine's `compile`. */
export function onEveryEngine(title, define) {
  for (const [name, compileWith] of Object.entries(COMPILERS))
    describe(`${title} (${name})`, () => define(compileWith));
}

/**
 * Declares a test from rows of `[path, doc, expected, config]`, run through `all` on every engine and in each of the
 * dialects. `expected` is the items as JSON, or a SQLSTATE.
 */
export function itGives(title, rows, dialects = DIALECTS) {
  it(title, () => {
    for (const [engine, compileWith] of Object.entries(COMPILERS)) {
      for (const dialect of dialects) {
        for (const [path, doc, expected, config] of rows) {
          const { value, error } = outcome(() => compileWith(path, { dialect }).all(doc, config));
          expect(error ?? value.map(item => item?.toJSON?.() ?? item), `${path} (${dialect}, ${engine})`).to.eql(
            expected,
          );
        }
      }
    }
  });
}

/** The error that `run` throws. */
export function thrownBy(run) {
  try {
    run();
  } catch (error) {
    return error;
  }
  return expect.fail("nothing was thrown");
}
