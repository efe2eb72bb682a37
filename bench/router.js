// Events a second through the NATS router with 100,000 rules, beside relays that only forward the same events.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { cleanUp, launch, scratchFolder, startServers, until } from "../router/test/servers.js";
import { quakes } from "./data.js";
import { machine, printTable, ratio } from "./measure.js";
import { KINDS } from "./rule-kinds.js";

const { values: flags } = parseArgs({
  options: { servers: { type: "string", default: "1,3" }, rules: { type: "string", default: "100000" } },
});
const [RULES, EVENTS, ROUNDS, GROUPS] = [Number(flags.rules), 60_000, 5, 1000];
const COMMAND = join(import.meta.dirname, "../router/dist/cli/main.js");
const RELAYS = join(import.meta.dirname, "relays.js");
/** A relay's kind, and how many subjects it writes to. The server works harder when each rule has its own. */
const PROGRAMS = {
  "usual relay": ["usual", 1],
  "lean relay": ["lean", 1],
  "lean relay, as many subjects": ["lean", RULES],
  router: undefined,
};
const MIX = [KINDS.equality, KINDS.prefix, KINDS.range, KINDS.suffix];
const kindOf = n => MIX[n % MIX.length];

/** Each event matches one rule, so the router stores as many copies as a relay does. */
const events = Array.from({ length: EVENTS }, (_, i) => {
  const n = (i * 7919) % RULES;
  return Buffer.from(JSON.stringify({ ...quakes[i % quakes.length], ...kindOf(n).event(n) }));
});

const median = values => values.toSorted((a, b) => a - b)[values.length >> 1];

/** In microseconds. Linux counts it in hundredths of a second. */
function cpuTimeOf({ pid }) {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, "utf8").split(" ").slice(13, 15);
  return 10_000 * (Number(user) + Number(system));
}

const peakMegabytesOf = ({ pid }) => /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1] / 1024;

async function measure(size) {
  const { servers, urls, connection, manager } = await startServers(size);
  const run = (...args) => launch(process.execPath, args);
  const stateOf = async name => (await until(() => manager.streams.info(name))).state;

  const file = join(scratchFolder(), "rules.json");
  const rules = Array.from({ length: RULES }, (_, n) => [`c${n % GROUPS}.r${n}`, kindOf(n).rule(n)[0]]);
  writeFileSync(file, JSON.stringify(Object.fromEntries(rules)));
  const put = run(COMMAND, "put", "--server", urls.join(), "--rules", file);
  if ((await put.ended)[0] !== 0) throw new Error(put.output);

  async function start([name, relay], i) {
    const [input, output, prefix] = [`IN${i}`, `OUT${i}`, `out${i}`];
    const same = { num_replicas: size, discard: "new" };
    await manager.streams.add({ ...same, name: input, subjects: [input], retention: "workqueue" });
    await manager.streams.add({ ...same, name: output, subjects: [`${prefix}.>`] });
    // The router limits itself to 1,000 events in flight, and the consumer holds a relay to the same.
    const consumer = { durable_name: "routers", ack_policy: "explicit", max_ack_pending: relay ? 1000 : -1 };
    await manager.consumers.add(input, consumer);
    const started = performance.now();
    const names = [`--events-stream=${input}`, `--routed-stream=${output}`, `--routed-prefix=${prefix}`];
    const child = relay ? run(RELAYS, urls[0], input, prefix, ...relay) : run(COMMAND, "--server", urls[0], ...names);
    await until(() => child.output.includes("Ready"), 300);
    child.kill("SIGSTOP");
    return { name, input, output, child, startSeconds: (performance.now() - started) / 1000, rounds: [] };
  }

  /** The program is paused while its stream is filled, and then timed until the stream is empty. */
  async function round({ name, input, output, child, rounds }) {
    for (let i = 0; i < EVENTS; i += 1000)
      await Promise.all(events.slice(i, i + 1000).map(event => connection.request(input, event, { timeout: 60_000 })));
    const cpuTimes = () => [cpuTimeOf(child), servers.reduce((sum, server) => sum + cpuTimeOf(server.process), 0)];
    const [before, started] = [cpuTimes(), performance.now()];
    child.kill("SIGCONT");
    await until(async () => (await stateOf(input)).messages === 0, 300);
    const [own, server] = cpuTimes().map((time, i) => (time - before[i]) / EVENTS);
    rounds.push({ rate: (1000 * EVENTS) / (performance.now() - started), own, server });
    child.kill("SIGSTOP");
    const { messages } = await stateOf(output);
    if (messages !== EVENTS) throw new Error(`${name} stored ${messages} copies of ${EVENTS} events`);
    await manager.streams.purge(output);
  }

  const programs = [];
  for (const program of Object.entries(PROGRAMS)) programs.push(await start(program, programs.length));
  for (let i = 0; i < ROUNDS; i++) for (const program of programs) await round(program);
  const figure = ({ rounds }, name) => median(rounds.map(one => one[name]));
  console.log(`${size} × nats-server ${connection.info.version}`);
  printTable(
    ["", "events/s", "first round", "the router's, as a share", "own CPU µs", "servers' CPU µs", "peak MB", "start, s"],
    programs.map(program => [
      program.name,
      ...[
        figure(program, "rate"),
        program.rounds[0].rate,
        figure(programs.at(-1), "rate") / figure(program, "rate"),
        figure(program, "own"),
        figure(program, "server"),
        peakMegabytesOf(program.child),
        program.startSeconds,
      ].map(ratio),
    ]),
  );
  await connection.close();
  await cleanUp();
}

const bytes = Math.round(events.reduce((sum, { length }) => sum + length, 0) / EVENTS);
console.log(`${machine}. ${RULES} rules, and the median of ${ROUNDS} rounds of ${EVENTS} events of ${bytes} bytes.\n`);
for (const size of flags.servers.split(",")) await measure(Number(size));
