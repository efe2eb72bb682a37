import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { kill, until } from "./servers.js";
import { eventOf, matchesOf, range, RULES, worldOf } from "./support.js";

describe("two routers on a cluster of three", () => {
  let world;

  async function start(options) {
    world = await worldOf(3, options);
    await until(async () => (await world.put(RULES), true));
    await Promise.all([world.startRouter(), world.startRouter()]);
  }

  /** Publishes before, during and after the action, and gives the ids. */
  async function underLoad(action, first = 0) {
    let [next, isOver] = [first, false];
    const publishSome = () => world.publishAll(range(next, (next += 500)));
    await publishSome();
    const load = (async () => {
      while (!isOver) await Promise.all([publishSome(), sleep(200)]);
    })();
    await action().finally(() => (isOver = true));
    await load;
    await publishSome();
    return range(first, next);
  }

  async function expectEveryMatchOnce(ids) {
    await world.expectEachOnce(matchesOf(ids));
    expect(await world.messages("DEAD_LETTERS")).to.eql([]);
  }

  it("make replicated streams, and share the work", async () => {
    await start();
    // A request that is made while the new consumer elects its leader is lost, so one router may join in seconds later.
    const ids = await underLoad(async () => {
      for (const router of world.routers) await until(async () => (await router.metric("events_total")) > 1000);
    });
    await expectEveryMatchOnce(ids);
    for (const name of ["EVENTS", "ROUTED", "DEAD_LETTERS", "KV_rules"])
      expect((await world.manager.streams.info(name)).config.num_replicas, name).to.equal(3);
  });

  it("store every match once when one is killed with copies in flight", async () => {
    await start();
    const [victim, survivor] = world.routers;
    // The survivor is paused, so the copy that ends the victim is the victim's own.
    const ids = await underLoad(async () => {
      survivor.kill("SIGSTOP");
      await sleep(500);
      await world.listen("routed.>", () => victim.kill("SIGKILL"));
      await victim.ended;
      survivor.kill("SIGCONT");
    });
    await expectEveryMatchOnce(ids);
    expect(await survivor.metric("duplicates_total")).to.be.above(0);
  });

  for (const stream of ["EVENTS", "ROUTED", "KV_rules"]) {
    it(`store every match once when the leader of ${stream} is killed`, async () => {
      await start();
      const leaderOf = async () => (await world.manager.streams.info(stream)).cluster.leader;
      const ids = await underLoad(async () => {
        const leader = await leaderOf();
        await kill(world.servers.find(({ name }) => name === leader).process);
        await until(async () => ![leader, undefined].includes(await leaderOf()));
      });
      await expectEveryMatchOnce(ids);
      for (const router of world.routers) await until(async () => (await router.get("/health")).ok);
    });
  }

  /** The routers are paused while the events come, since a full store would refuse those too. */
  async function routeIntoFullStore(fill, reason, free) {
    for (const router of world.routers) router.kill("SIGSTOP");
    await world.publishAll(range(0, 3000));
    await fill();
    for (const router of world.routers) router.kill("SIGCONT");
    for (const router of world.routers) {
      await router.said(reason);
      expect((await router.get("/health")).status).to.equal(503);
    }
    await sleep(2000);
    await free();
    await world.publishAll(range(3000, 3500));
    await expectEveryMatchOnce(range(0, 3500));
  }

  async function fillWithBallast() {
    await world.manager.streams.add({ name: "BALLAST", subjects: ["ballast"], num_replicas: 3 });
    const isStored = () => world.publish(new Uint8Array(200_000), {}, "ballast").catch(() => false);
    while (await isStored());
  }

  it("store every match once when the account's store fills and is freed", async () => {
    await start({
      config: "accounts { A { jetstream { max_file: 24MB, max_mem: 1MB }, users: [{ user: a }] } }\nno_auth_user: a",
    });
    const fill = async () => {
      await fillWithBallast();
      // The servers learn of each other's use only every second or two.
      await sleep(3000);
      while (await world.publish(new Uint8Array(200_000), {}, "ballast").catch(() => false));
    };
    await routeIntoFullStore(fill, /^Waiting: .*resource limits exceeded/, () =>
      world.manager.streams.purge("BALLAST"),
    );
  });

  it("store every match once when the stream of copies fills and is given more room", async () => {
    await start();
    const limit = max_bytes => () => world.manager.streams.update("ROUTED", { max_bytes });
    await routeIntoFullStore(limit(50_000), /^Waiting: .*ROUTED says: maximum bytes/, limit(-1));
  });

  it("store every match once when the servers' stores fill, and they are restarted with larger ones", async () => {
    await start({ jetstream: "max_file_store: 8MB" });
    await routeIntoFullStore(fillWithBallast, /^Waiting/, async () => {
      await Promise.all(world.servers.map(server => kill(server.process, "SIGTERM")));
      await Promise.all(world.servers.map(server => server.start("max_file_store: 1GB")));
    });
  });

  it("match each event with the rules that were put and removed before it was published", async () => {
    await start();
    const expected = [];
    let next = 1_000_000;
    /** Events that only the rules being changed can match. */
    async function publishFor(...subjects) {
      const ids = range(next, (next += 50));
      await world.publishAll(ids, id => JSON.stringify({ id, type: "refund" }));
      expected.push(...ids.flatMap(id => subjects.map(subject => `${subject} ${id}`)));
      // An event that is still waiting would meet the next change too.
      const last = (await world.manager.streams.info("EVENTS")).state.last_seq;
      await until(async () => (await world.manager.streams.info("EVENTS")).state.first_seq > last);
    }
    const bucket = await world.bucket();
    const ids = await underLoad(async () => {
      for (const n of range(0, 5)) {
        await bucket.put(`c${n}.refunds`, '$.type == "refund"');
        await publishFor(`routed.c${n}.refunds`);
        await bucket.put(`c${n}.broken`, "$.type ==");
        await bucket.put("europe", `${RULES.europe} && ${n} == ${n}`);
        await bucket.delete(`c${n}.refunds`);
        await publishFor();
      }
    });
    await world.expectEachOnce([...matchesOf(ids), ...expected]);
    for (const router of world.routers) await until(async () => (await router.metric("bad_rules")) === 5);
  });

  it("store every match once when the consumer of a stream that keeps its events is deleted", async () => {
    world = await worldOf(3);
    await world.manager.streams.add({ name: "EVENTS", subjects: ["events.>"], num_replicas: 3 });
    await world.put(RULES);
    await Promise.all([world.startRouter(), world.startRouter()]);
    const ids = await underLoad(async () => {
      await sleep(3000);
      await world.manager.consumers.delete("EVENTS", "routers");
      await until(world.consumer);
    });
    await expectEveryMatchOnce(ids);
    expect((await world.consumer()).config.opt_start_seq).to.be.above(1);
  });

  it("resend a dead letter whose id the full stream still remembers", async () => {
    world = await worldOf(3);
    await world.manager.streams.add({
      name: "OWN",
      subjects: ["routed.orders"],
      num_replicas: 3,
      max_msgs: 1,
      discard: "new",
    });
    await world.put({ orders: RULES.orders });
    await Promise.all([world.startRouter(), world.startRouter()]);
    await world.publishAll(range(0, 100));
    expect(await world.stored("DEAD_LETTERS")).to.have.length(49);
    await world.manager.streams.update("OWN", { max_msgs: -1 });
    expect(await world.command("resend")).to.include({ status: 0 });
    await world.expectEachOnce(
      range(0, 100).flatMap(id => (eventOf(id).type === "order" ? [`routed.orders ${id}`] : [])),
      "OWN",
    );
  });

  it("wait only for a while for a customer's stream whose server is gone", async () => {
    world = await worldOf(3);
    const { cluster } = await world.manager.streams.add({ name: "OWN", subjects: ["routed.europe"] });
    await world.manager.streams.add({ name: "ROUTED", subjects: ["routed.orders"], num_replicas: 3 });
    await world.put({ europe: RULES.europe, orders: RULES.orders });
    const [router] = await Promise.all([world.startRouter(), world.startRouter()]);
    const server = world.servers.find(({ name }) => name === cluster.leader);
    await kill(server.process);
    await world.publishAll(range(0, 9000));
    await router.said(/^Waiting: .*OWN does not answer/);
    const copiesTo = subject => matchesOf(range(0, 9000)).filter(copy => copy.startsWith(subject));
    await world.expectEachOnce(copiesTo("routed.orders"));
    await server.start();
    await until(async () => (await world.command("resend")).status === 0);
    await world.expectEachOnce(copiesTo("routed.europe"), "OWN");
  });
});
