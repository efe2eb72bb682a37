import { IS_LONG } from "./long.js";

const { FUZZ_SCALE = 1, FUZZ_SEED = 2026 } = process.env;

/** Settings for a property test: seeded and quick, unless `npm run test:fuzz` asks for more. */
export const runs = count => ({
  seed: Number(FUZZ_SEED),
  endOnFailure: FUZZ_SCALE > 1,
  numRuns: count * Number(FUZZ_SCALE),
});

/** For a slow property: `npm run test:long` runs all the cases, and `npm test` the first tenth of them. */
export const slowRuns = count => runs(IS_LONG ? count : count / 10);
