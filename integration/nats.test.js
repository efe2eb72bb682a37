import { once } from "node:events";
import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { jetstream, jetstreamManager } from "@nats-io/jetstream";
import { connect, headers, nanos } from "@nats-io/transport-node";
import { expect } from "chai";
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

const ORDER = '{"type":"order"}';

describe("the NATS router example", () => {
  let [file, server, servers, connection, manager] = [];
  let [children, stores] = [[], 0];

  async function launch(...args) {
    const started = await start(...args);
    children.push(started.child);
    return started;
  }

  async function startServer(port = "-1") {
    const flags = ["-js", "-a", "127.0.0.1", "-p", port, "-sd", file(`jetstream${stores}`)];
    const { child, found } = await launch("nats-server", flags, /client connections on (\S+)[^]*Server is ready/);
    [server, servers] = [child, found[1]];
    connection = await connect({ servers });
    manager = await jetstreamManager(connection);
  }

  const startRouter = async (...args) =>
    (await launch(process.execPath, [file("router.js"), servers, ...args], /^ready/m)).child;
  const publish = (data, options) => jetstream(connection, { timeout: 30_000 }).publish("events.shop", data, options);

  async function untilRouted() {
    for (let waited = 0; waited < 600; waited++) {
      const info = await manager.consumers.info("EVENTS", "routers").catch(() => undefined);
      if (info && info.num_pending + info.num_ack_pending === 0) return;
      await setTimeout(100);
    }
    throw new Error("The events were not routed");
  }

  /** Every message of the stream, once the routers are idle. */
  async function stored(name = "ROUTED") {
    await untilRouted();
    const { messages } = (await manager.streams.info(name)).state;
    return Promise.all(Array.from({ length: messages }, (_, i) => manager.streams.getMessage(name, { seq: i + 1 })));
  }

  async function expectEveryMatchOnce() {
    const routed = (await stored()).map(message => `${message.subject} ${message.json().id}`);
    expect(routed.sort()).to.eql([...EXPECTED].sort());
  }

  /** Starts this many routers on all the events, and gives them when some have been routed. */
  async function midStream(count) {
    await manager.streams.add({ name: "EVENTS", subjects: ["events.>"] });
    await Promise.all(EVENTS.map(event => publish(JSON.stringify(event))));
    const seen = connection.subscribe("routed.>", { max: 300 });
    const started = await Promise.all(Array.from({ length: count }, () => startRouter()));
    for await (const message of seen) expect(message.json()).to.have.property("id");
    return started;
  }

  before(() => {
    ({ file } = packedProject());
    for (const name of ["router.js", "routes.json"]) cpSync(join(ROOT, "examples/nats-router", name), file(name));
    symlinkSync(tool("@nats-io"), file("node_modules/@nats-io"));
  });
  beforeEach(() => (stores++, startServer()));
  afterEach(async () => {
    await connection.close();
    const running = children.splice(0).filter(child => child.exitCode === null && child.signalCode === null);
    await Promise.all(running.map(child => (child.kill("SIGKILL"), once(child, "exit"))));
  });

  it("is tested with the packages that it asks for", () => {
    const [wanted, used] = ["examples/nats-router", "integration"].map(
      folder => JSON.parse(readFileSync(join(ROOT, folder, "package.json"))).dependencies,
    );
    for (const name of ["@nats-io/jetstream", "@nats-io/transport-node"]) expect(wanted[name]).to.equal(used[name]);
  });

  it("loses no match when one of two routers is killed mid-stream", async () => {
    const [victim] = await midStream(2);
    victim.kill("SIGKILL");
    await expectEveryMatchOnce();
    expect(victim.signalCode).to.equal("SIGKILL");
  });

  it("outlives a restart of the server", async () => {
    const [router] = await midStream(1);
    await connection.close();
    server.kill();
    await once(server, "exit");
    await setTimeout(6000);
    await startServer(servers.split(":")[1]);
    await expectEveryMatchOnce();
    expect(router.exitCode).to.equal(null);
  });

  it("acknowledges what it has taken before it stops", async () => {
    const [router] = await midStream(1);
    router.kill("SIGTERM");
    expect(await once(router, "exit")).to.eql([0, null]);
    expect((await manager.consumers.info("EVENTS", "routers")).num_ack_pending).to.equal(0);
  });

  it("routes an event that has no room for an id", async () => {
    await startRouter();
    const sizes = [10, 0].map(spare => connection.info.max_payload - spare);
    for (const size of sizes) await publish(ORDER.padEnd(size));
    expect((await stored()).map(({ data }) => data.length)).to.eql(sizes);
  });

  it("encodes ids that are no subjects, and refuses a bad rule when it starts", async () => {
    await startRouter(file("odd.json", JSON.stringify({ "large orders": "$", "a..b": "$", "*": "$", "a.b": "$" })));
    await publish(ORDER);
    expect((await stored()).map(({ subject }) => subject)).to.have.members([
      "routed.large%20orders",
      "routed.a%2E%2Eb",
      "routed.%2A",
      "routed.a.b",
    ]);
    const error = await startRouter(file("bad.json", '{"x":"$.a == $missing"}')).catch(error => error);
    expect(error.message).to.include('Rule "x"');
  });

  it("starts with streams that an operator has changed", async () => {
    await startRouter();
    for (const name of ["EVENTS", "ROUTED"]) await manager.streams.update(name, { max_age: nanos(3_600_000) });
    await startRouter();
    expect((await manager.streams.info("EVENTS")).config.max_age).to.equal(nanos(3_600_000));
  });

  it("routes the events of a stream that was made anew", async () => {
    await startRouter();
    await publish(ORDER);
    await untilRouted();
    await manager.streams.delete("EVENTS");
    await manager.streams.add({ name: "EVENTS", subjects: ["events.>"] });
    expect((await publish(ORDER)).seq).to.equal(1);
    expect(await stored()).to.have.length(2);
  });

  it("keeps an event's own headers", async () => {
    await startRouter();
    const given = headers();
    for (const value of ["a", "b"]) given.append("trace", value);
    await publish(ORDER, { headers: given, msgID: "one", expect: { streamName: "EVENTS" } });
    expect((await stored()).map(({ header }) => header.values("trace"))).to.eql([["a", "b"]]);
  });

  it("routes the events behind one that keeps failing, and then sets that aside", async () => {
    await manager.streams.add({ name: "ROUTED", subjects: ["routed.>"] });
    await manager.streams.add({ name: "EVENTS", subjects: ["events.>"] });
    for (const event of ["not json", ORDER]) await publish(event);
    await startRouter();
    const [[routed], [letter]] = [await stored(), await stored("DEAD_LETTERS")];
    expect([routed.string(), letter.string(), routed.time < letter.time]).to.eql([ORDER, "not json", true]);
  });

  it("sets aside what cannot be routed, and goes on", async () => {
    await startRouter();
    await manager.streams.update("ROUTED", { max_msg_size: 1000 });
    for (const event of [ORDER.padEnd(2000), "not json", ORDER]) await publish(event);
    expect((await stored()).map(({ subject }) => subject)).to.eql(["unreadable", "routed.orders"]);
    const [letter, another] = await stored("DEAD_LETTERS");
    expect([letter.data.length, letter.header.get("Router-Subject"), another]).to.eql([2000, "events.shop", undefined]);
    expect(letter.header.get("Router-Error")).to.match(/routed.orders: .*size/);
  });
});
