import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect } from "chai";
import { connect } from "nats";
import { packedProject, ROOT, start, tool } from "./support.js";

const EVENTS = Array.from({ length: 4000 }, (_, id) => ({
  id,
  type: id % 2 ? "order" : "visit",
  total: id % 1000,
  region: id % 3 ? "us-east" : "eu-west",
}));

const EXPECTED = EVENTS.flatMap(({ id, type, total, region }) => [
  ...(type === "order" ? [`routed.orders ${id}`] : []),
  ...(type === "order" && total >= 900 ? [`routed.large-orders ${id}`] : []),
  ...(region === "eu-west" ? [`routed.europe ${id}`] : []),
]);

describe("the NATS router example", () => {
  const children = [];
  let connection;
  after(async () => {
    await connection?.close();
    for (const child of children) child.kill();
  });

  async function launch(...args) {
    const started = await start(...args);
    children.push(started.child);
    return started;
  }

  it("loses no match when one of two routers is killed mid-stream", async () => {
    const { file } = packedProject();
    for (const name of ["router.js", "routes.json"]) cpSync(join(ROOT, "examples/nats-router", name), file(name));
    symlinkSync(tool("nats"), file("node_modules/nats"));

    const flags = ["-js", "-a", "127.0.0.1", "-p", "-1", "-sd", file("jetstream")];
    const [, servers] = (await launch("nats-server", flags, /client connections on (\S+)[^]*Server is ready/)).found;
    const victim = await launch(process.execPath, [file("router.js"), servers], /ready/);
    await launch(process.execPath, [file("router.js"), servers], /ready/);

    connection = await connect({ servers });
    const seen = new Set();
    connection.subscribe("routed.>", {
      callback(_, message) {
        seen.add(`${message.subject} ${message.json().id}`);
        if (seen.size === 500) victim.child.kill("SIGKILL");
      },
    });
    await Promise.all(
      EVENTS.map(event => connection.jetstream({ timeout: 30_000 }).publish("events.shop", JSON.stringify(event))),
    );

    const manager = await connection.jetstreamManager();
    for (let waited = 0, done = false; !done && waited < 600; waited++) {
      await setTimeout(100);
      const { num_pending, num_ack_pending } = await manager.consumers.info("EVENTS", "routers");
      done = num_pending + num_ack_pending === 0;
    }
    expect(victim.child.signalCode).to.equal("SIGKILL");
    expect([...seen].sort()).to.eql([...EXPECTED].sort());
    expect((await manager.streams.info("ROUTED")).state.messages).to.equal(EXPECTED.length);
  });
});
