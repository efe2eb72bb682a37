import { availableParallelism } from "node:os";

// Mocha would leave a core to its own process, which only waits.
export default { parallel: true, jobs: availableParallelism(), timeout: 120_000, reporter: "dot" };
