// The long form of the comparison of tables: node test/differential/long-tables.js [cases] [seed]
import { openPostgres } from "./postgres.js";
import { compareTables } from "./tables.js";

const [wanted = 100_000, firstSeed = 1] = process.argv.slice(2).map(Number);
const SPECS_PER_ROUND = 1000;

let [total, failures] = [0, 0];
for (let seed = firstSeed; total < wanted; seed++) {
  const postgres = await openPostgres();
  const { cases, differences } = await compareTables(postgres, seed, SPECS_PER_ROUND);
  await postgres.close();
  total += cases;
  failures += differences.length;
  const shortest = differences.map(difference => JSON.stringify(difference)).sort((a, b) => a.length - b.length);
  for (const difference of shortest.slice(0, 10)) console.log(`seed ${seed}: ${difference}`);
}
console.log(`${total} cases on each engine, ${failures} differences`);
process.exitCode = failures ? 1 : 0;
