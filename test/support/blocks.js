// Counts the blocks of JavaScript that run, which unlike time is the same on every machine. Import it before the code to count.
import { Session } from "node:inspector";

const session = new Session();
session.connect();
session.post("Profiler.enable");
session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });

/** The blocks that have run since the last call, in the scripts that `counts` accepts. */
export function blocksRun(counts = () => true) {
  let total = 0;
  session.post("Profiler.takePreciseCoverage", (_, { result }) => {
    for (const { url, functions } of result)
      if (counts(url)) for (const { ranges } of functions) for (const { count } of ranges) total += count;
  });
  return total;
}
