// The long form of the property tests: node scripts/fuzz.js [scale] [seed]
import { spawnSync } from "node:child_process";

const [scale = "50", seed = String(Date.now() % 1e9)] = process.argv.slice(2);
const files = ["properties", "safety", "records", "rules", "scanner", "over-json"].map(name => `test/${name}.test.js`);

console.log(`${scale} times the usual number of cases, seed ${seed}`);
const { status } = spawnSync(
  process.execPath,
  ["node_modules/mocha/bin/mocha.js", "--no-config", "--timeout", "0", ...files],
  {
    stdio: "inherit",
    env: { ...process.env, LONG_TESTS: "1", FUZZ_SCALE: scale, FUZZ_SEED: seed },
  },
);
process.exitCode = status ?? 1;
