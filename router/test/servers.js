// Real servers on loopback, for the tests and the benchmark.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { jetstreamManager } from "@nats-io/jetstream";
import { connect } from "@nats-io/transport-node";

/** Gives the first truthy result. An exception counts as a falsy one, until the time is up. */
export async function until(check, seconds = 90) {
  for (const end = Date.now() + 1000 * seconds; ; await sleep(50)) {
    try {
      const result = await check();
      if (result) return result;
      throw new Error(`Still false after ${seconds} s: ${check}`);
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map(server => once(server, "listening")));
  const ports = servers.map(server => server.address().port);
  await Promise.all(servers.map(server => once(server.close(), "close")));
  return ports;
}

const children = new Set();
const folders = [];

/** A process whose standard output and error gather in `output`. */
export function launch(command, args, options) {
  const child = Object.assign(spawn(command, args, options), { output: "" });
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding("utf8").on("data", text => (child.output += text));
  children.add(child);
  child.ended = once(child, "close").finally(() => children.delete(child));
  return child;
}

export const kill = (child, signal = "SIGKILL") => (child.kill(signal), child.ended);

export function scratchFolder() {
  folders.push(mkdtempSync(join(tmpdir(), "sqljsonpath-router-")));
  return folders.at(-1);
}

export async function cleanUp() {
  await Promise.all([...children].map(child => kill(child)));
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true });
}

process.once("exit", () => children.forEach(child => child.kill("SIGKILL")));

/** One server, or a cluster. `jetstream` and `config` are added to each one's configuration. */
export async function startServers(count, { jetstream = "", config = "", client = {} } = {}) {
  const [folder, ports] = [scratchFolder(), await freePorts(2 * count)];
  const routes = ports.slice(count).map(port => `"nats://127.0.0.1:${port}"`);
  const servers = ports.slice(0, count).map((port, i) => ({
    name: `n${i}`,
    url: `127.0.0.1:${port}`,
    async start(limits = jetstream) {
      const cluster = `cluster { name: test, listen: "127.0.0.1:${ports[count + i]}", routes: [${routes}] }`;
      const store = `jetstream { store_dir: "${join(folder, this.name)}"\n${limits} }`;
      const file = join(folder, `${this.name}.conf`);
      writeFileSync(
        file,
        [`server_name: ${this.name}`, `listen: "${this.url}"`, store, count > 1 ? cluster : "", config].join("\n"),
      );
      this.process = launch("nats-server", ["-c", file]);
      await Promise.race([
        until(() => /Server is ready/.test(this.process.output) || this.process.exitCode !== null),
        this.process.ended,
      ]);
      if (this.process.exitCode !== null) throw new Error(this.process.output);
    },
  }));
  for (const server of servers) await server.start();
  const urls = servers.map(({ url }) => url);
  const connection = await connect({ servers: urls, maxReconnectAttempts: -1, reconnectTimeWait: 100, ...client });
  // A cluster takes streams only when it has a leader who knows every member.
  const early = await jetstreamManager(connection, { checkAPI: false, timeout: 1000 });
  const probe = () => until(() => early.streams.add({ name: "PROBE", num_replicas: count, storage: "memory" }), 20);
  // Now and then the first leader never learns of one, until it is restarted.
  await probe().catch(async () => {
    for (const server of servers) await kill(server.process, "SIGTERM").then(() => server.start());
    await probe();
  });
  const manager = await jetstreamManager(connection, { checkAPI: false });
  return { servers, urls, connection, manager };
}
