import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { jetstream } from "@nats-io/jetstream";
import { Kvm } from "@nats-io/kv";
import { expect } from "chai";
import { cleanUp, launch, scratchFolder, startServers, until } from "./servers.js";

export const COMMAND = join(import.meta.dirname, "../dist/cli/main.js");

/** The flags of Node that give each engine. Each test starts its routers on them in turn. */
export const ENGINES = { "generated code": [], interpreter: ["--disallow-code-generation-from-strings"] };

export const ORDER = '{"type":"order"}';

export const RULES = {
  orders: '$.type == "order"',
  "large-orders": '$.type == "order" && $.total >= 900',
  europe: '$.region starts with "eu-"',
};

export const eventOf = id => ({
  id,
  type: id % 2 ? "order" : "visit",
  total: id % 1000,
  region: id % 3 ? "us-east" : "eu-west",
});

export const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);

/** What `RULES` owe to the events with these ids. */
export const matchesOf = ids =>
  ids
    .map(eventOf)
    .flatMap(({ id, type, total, region }) => [
      ...(type === "order" ? [`routed.orders ${id}`] : []),
      ...(type === "order" && total >= 900 ? [`routed.large-orders ${id}`] : []),
      ...(region === "eu-west" ? [`routed.europe ${id}`] : []),
    ]);

export function fileWith(content, name = "rules.json") {
  const file = join(scratchFolder(), name);
  writeFileSync(file, typeof content === "string" ? content : JSON.stringify(content));
  return file;
}

export async function command(args, env = {}, engine = []) {
  const child = launch(process.execPath, [...engine, COMMAND, ...args], { env });
  const [status] = await child.ended;
  return { status, output: child.output };
}

const worlds = [];

afterEach(async function () {
  for (const { connection, routers } of worlds.splice(0)) {
    if (this.currentTest.state === "failed") for (const { output } of routers) console.log(output.slice(-4000));
    await connection.close();
  }
  await cleanUp();
});

/** Servers, and what a test does with them. */
export async function worldOf(count, { engines = Object.values(ENGINES), ...options } = {}) {
  const { servers, urls, connection, manager } = await startServers(count, options);
  const client = jetstream(connection, { timeout: 3000 });
  const world = {
    servers,
    urls,
    connection,
    manager,
    routers: [],
    command: (...args) => command(["--server", urls.join(), ...args], {}, engines[0]),
    bucket: () => new Kvm(client).create("rules"),
    publish: (data, options, subject = "events.shop") => client.publish(subject, data, options),

    async put(rules) {
      const { status, output } = await world.command("put", "--rules", fileWith(rules));
      expect(status, output).to.equal(0);
    },

    launchRouter(...args) {
      const engine = engines[world.routers.length % engines.length];
      const router = launch(process.execPath, [...engine, COMMAND, "-s", urls.join(), "--http-port=0", ...args]);
      router.log = () =>
        router.output
          .split("\n")
          .slice(0, -1)
          .map(line => JSON.parse(line));
      router.said = pattern => until(() => router.log().find(entry => pattern.test(`${entry.msg}: ${entry.reason}`)));
      router.get = async path => fetch(`http://127.0.0.1:${(await router.said(/^Serving/)).port}${path}`);
      router.metric = async name =>
        Number(
          new RegExp(`^sqljsonpath_router_${name} (.*)`, "m").exec(await (await router.get("/metrics")).text())[1],
        );
      world.routers.push(router);
      return router;
    },

    async startRouter(...args) {
      const router = world.launchRouter(...args);
      expect((await router.said(/^Ready|^Cannot run/)).msg, router.output).to.equal("Ready");
      return router;
    },

    /** Publishes each event until it is stored. */
    async publishAll(ids, dataOf = id => JSON.stringify(eventOf(id))) {
      for (let i = 0; i < ids.length; i += 250)
        await Promise.all(ids.slice(i, i + 250).map(id => until(() => world.publish(dataOf(id), { msgID: `e${id}` }))));
    },

    consumer: () => manager.consumers.info("EVENTS", "routers"),
    count: async name => (await manager.streams.info(name)).state.messages,

    untilRouted: () =>
      until(async () => {
        const { num_pending, num_ack_pending, delivered } = await world.consumer();
        const { last_seq } = (await manager.streams.info("EVENTS")).state;
        return num_pending + num_ack_pending === 0 && delivered.stream_seq >= last_seq;
      }),

    async messages(name = "ROUTED") {
      const { first_seq, last_seq } = (await until(() => manager.streams.info(name))).state;
      const messages = [];
      for (let from = Math.max(first_seq, 1); from <= last_seq; from += 250) {
        const gets = range(from, Math.min(from + 250, last_seq + 1)).map(seq =>
          until(async () => [await manager.streams.getMessage(name, { seq })]),
        );
        messages.push(...(await Promise.all(gets)).flat().filter(Boolean));
      }
      return messages;
    },

    /** Every message of the stream, once the routers are idle. */
    stored: name => world.untilRouted().then(() => world.messages(name)),
    subjects: async name => (await world.stored(name)).map(({ subject }) => subject),
    copies: async name => (await world.stored(name)).map(message => `${message.subject} ${message.json().id}`),

    async expectEachOnce(expected, name = "ROUTED") {
      const counts = new Map(expected.map(copy => [copy, 0]));
      for (const copy of await world.copies(name)) counts.set(copy, (counts.get(copy) ?? -Infinity) + 1);
      expect([...counts].filter(([, times]) => times !== 1).slice(0, 20)).to.eql([]);
    },

    /** What a plain subscriber gets. */
    async listen(subject, onMessage = () => {}) {
      const heard = [];
      connection.subscribe(subject, { callback: (_, message) => void (heard.push(message), onMessage(message)) });
      await connection.flush();
      return heard;
    },
  };
  worlds.push(world);
  return world;
}
