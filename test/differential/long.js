// The long form of the differential test: node test/differential/long.js [cases] [seed] [suite]
import { compareWithPostgres } from "./compare.js";
import { openPostgres } from "./postgres.js";
import { SUITES } from "./suites.js";

const [wanted = 1_000_000, firstSeed = 1] = process.argv.slice(2, 4).map(Number);
const suites = Object.entries(SUITES).filter(([name]) => name === (process.argv[4] ?? name));
const PATHS_PER_SHARE = 250;
const SHOWN = 6;

let total = 0;
let failures = 0;
const shown = new Map();
for (let seed = firstSeed; total < wanted; seed++) {
  // A fresh database each round, since PGlite's memory only grows.
  const postgres = await openPostgres();
  for (const [name, [share, suite]] of suites) {
    const { cases, differences } = await compareWithPostgres(postgres, suite, seed, share * PATHS_PER_SHARE);
    total += cases;
    failures += differences.length;
    const paths = shown.get(name) ?? shown.set(name, new Set()).get(name);
    for (const difference of differences) {
      if (paths.size >= SHOWN || paths.has(difference.path)) continue;
      paths.add(difference.path);
      console.log(`${name}, seed ${seed}: ${JSON.stringify(difference)}`);
    }
  }
  await postgres.close();
}
console.log(`${total} cases on each engine, ${failures} differences`);
process.exitCode = failures ? 1 : 0;
