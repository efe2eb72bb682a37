import { setTimeout as sleep } from "node:timers/promises";
import { headers, nanos } from "@nats-io/transport-node";
import { expect } from "chai";
import { kill, until } from "./servers.js";
import { ENGINES, fileWith, matchesOf, ORDER, range, RULES, worldOf } from "./support.js";

for (const [name, engine] of Object.entries(ENGINES)) {
  describe(`a router on one server, with ${name}`, () => {
    let world;
    const startServer = async options => (world = await worldOf(1, { engines: [engine], ...options }));
    const startRouter = (...args) => world.startRouter("--rules", fileWith(RULES), ...args);
    const addStream = (name, subjects, config) => world.manager.streams.add({ name, subjects, ...config });
    const FULL = { max_bytes: 1, discard: "new" };
    const headersOf = (...pairs) => pairs.reduce((all, pair) => (all.append(...pair), all), headers());

    describe("when something ends", () => {
      const IDS = range(0, 4000);

      /** Starts this many routers on all the events, and gives them when some have been routed. */
      async function midStream(count) {
        await startServer();
        await addStream("EVENTS", ["events.>"]);
        await world.publishAll(IDS);
        const routers = range(0, count).map(() =>
          world.launchRouter("--rules", fileWith(RULES), "--ack-wait=3s", "--max-in-flight=100"),
        );
        const seen = world.connection.subscribe("routed.>", { max: 300 });
        for await (const message of seen) expect(message.json()).to.have.property("id");
        return routers;
      }

      it("loses no match when one of two routers is killed mid-stream", async () => {
        const [victim] = await midStream(2);
        await kill(victim);
        await world.expectEachOnce(matchesOf(IDS));
        expect(victim.signalCode).to.equal("SIGKILL");
      });

      it("outlives a restart of the server", async () => {
        const [router] = await midStream(1);
        await kill(world.servers[0].process, "SIGTERM");
        await router.said(/^Waiting/);
        await world.servers[0].start();
        await world.expectEachOnce(matchesOf(IDS));
        expect(router.exitCode).to.equal(null);
        expect(await world.messages("DEAD_LETTERS")).to.eql([]);
      });

      it("acknowledges what it has taken before it stops", async () => {
        const [router] = await midStream(1);
        expect(await kill(router, "SIGTERM")).to.eql([0, null]);
        expect((await world.consumer()).num_ack_pending).to.equal(0);
      });

      it("gives back at once what it cannot finish when it stops", async () => {
        await startServer();
        const router = await startRouter("--ack-wait=1h");
        await world.manager.streams.update("ROUTED", FULL);
        await world.publish(ORDER);
        await router.said(/^Waiting/);
        expect(await kill(router, "SIGTERM")).to.eql([0, null]);
        await world.manager.streams.update("ROUTED", { max_bytes: -1 });
        await startRouter();
        expect(await world.subjects()).to.eql(["routed.orders"]);
      });

      it("routes the events of a stream that was made anew", async () => {
        await startServer();
        await addStream("EVENTS", ["events.>"]);
        await startRouter();
        await world.publish(ORDER);
        await world.untilRouted();
        await world.manager.streams.delete("EVENTS");
        await addStream("EVENTS", ["events.>"]);
        expect((await world.publish(ORDER)).seq).to.equal(1);
        expect(await world.stored()).to.have.length(2);
      });

      it("makes a deleted stream of copies again", async () => {
        await startServer();
        await startRouter();
        await world.manager.streams.delete("ROUTED");
        await world.publish(ORDER);
        expect(await world.subjects()).to.eql(["routed.orders"]);
      });

      for (const retention of ["limits", "workqueue"]) {
        it(`does not replay a ${retention} stream whose consumer was deleted while no router ran`, async () => {
          await startServer();
          await addStream("EVENTS", ["events.>"], { retention });
          const router = await startRouter();
          await world.publishAll(range(0, 100));
          await world.untilRouted();
          await kill(router, "SIGTERM");
          await world.manager.consumers.delete("EVENTS", "routers");
          await world.publishAll(range(100, 110));
          const heard = await world.listen("routed.>");
          await startRouter();
          await world.expectEachOnce(matchesOf(range(0, 110)));
          expect(heard).to.have.length(matchesOf(range(100, 110)).length);
        });
      }

      it("skips no event when it settles one of a consumer that was made anew", async () => {
        await startServer();
        await addStream("EVENTS", ["events.>"]);
        await addStream("HALF", ["routed.orders"], FULL);
        await addStream("DEAD_LETTERS", ["dead-letter"], FULL);
        await world.publish(ORDER);
        // The first event goes to a router that dies with it.
        const victim = await startRouter("--ack-wait=1h");
        await victim.said(/^Waiting/);
        await kill(victim);
        await world.publish(ORDER);
        const router = await startRouter("--max-in-flight=1");
        await router.said(/^Waiting/);
        await world.manager.consumers.delete("EVENTS", "routers");
        await until(world.consumer);
        await world.manager.streams.update("HALF", { max_bytes: -1 });
        expect(await world.stored("HALF")).to.have.length(2);
      });
    });

    describe("when there is no room", () => {
      it("acknowledges nothing while the file store is full, and stores it all afterwards", async () => {
        await startServer({ jetstream: "max_file_store: 2MB" });
        await addStream("EVENTS", ["events.>"]);
        await kill(await startRouter(), "SIGTERM");
        await addStream("BALLAST", ["ballast"]);
        const ids = range(0, 300).map(n => 2 * n + 1);
        await world.publishAll(ids);
        while (await world.publish(new Uint8Array(100_000), {}, "ballast").catch(() => false));
        const router = await startRouter();
        await router.said(/^Waiting: .*insufficient resources/);
        await until(async () => (await router.metric("retries_total")) > 1000);
        expect((await world.consumer()).num_ack_pending).to.equal(300);
        await world.manager.streams.purge("BALLAST");
        await world.expectEachOnce(matchesOf(ids));
        await router.said(/^No longer waiting/);
      });

      it("leaves the events in a work queue while both outputs are full", async () => {
        await startServer();
        await addStream("OWN", ["routed.>"], { max_msgs: 1, discard: "new" });
        await addStream("DEAD_LETTERS", ["dead-letter"], { max_msgs: 1, discard: "new" });
        const router = await startRouter("--ack-wait=1s");
        for (let i = 0; i < 10; i++) await world.publish(ORDER);
        await router.said(/^Waiting: .*OWN says: maximum messages.*dead letter was not stored: maximum messages/);
        await sleep(3000);
        expect(await world.count("EVENTS")).to.equal(8);
        expect((await world.consumer()).num_redelivered).to.equal(0);
        expect(await (await router.get("/health")).json()).to.include({ ok: false });
        await world.manager.streams.update("OWN", { max_msgs: -1 });
        expect(await world.stored("OWN")).to.have.length(9);
      });

      it("gives a subscriber of a healthy destination the event once, however long another fails", async () => {
        await startServer();
        await addStream("HEALTHY", ["routed.orders"]);
        await addStream("DEAD_LETTERS", ["dead-letter"], FULL);
        const heard = await world.listen("routed.orders");
        const [router] = await Promise.all([startRouter("--ack-wait=1s"), startRouter("--ack-wait=1s")]);
        await world.publish('{"type":"order","region":"eu-west"}');
        await sleep(4000);
        await world.manager.streams.update("DEAD_LETTERS", { max_bytes: -1 });
        const [letter] = await world.stored("DEAD_LETTERS");
        expect([heard.length, letter.header.get("Router-Destination")], router.output).to.eql([1, "routed.europe"]);
      });

      for (const [limit, flag, held] of [
        ["events", "--max-in-flight=7", 7],
        ["bytes", "--max-in-flight-bytes=2M", 21],
      ]) {
        it(`holds no more ${limit} than it may`, async () => {
          await startServer();
          const router = await startRouter(flag);
          await world.manager.streams.update("ROUTED", FULL);
          for (let i = 0; i < 60; i++) await world.publish(ORDER.padEnd(100_000));
          await until(async () => (await router.metric("events_in_flight")) >= held);
          await sleep(1500);
          // A request may always bring one message of the greatest size, which is ten of these.
          expect((await world.consumer()).num_ack_pending).to.be.within(held, limit === "bytes" ? held + 10 : held);
          await world.manager.streams.update("ROUTED", { max_bytes: -1 });
          expect(await world.stored()).to.have.length(60);
        });
      }

      it("stores more copies of one event than it may have in flight", async () => {
        await startServer();
        await world.startRouter(
          "--max-in-flight=5",
          "--rules",
          fileWith(Object.fromEntries(range(0, 300).map(n => [n, "$"]))),
        );
        await world.publishAll([0, 1]);
        await world.expectEachOnce(range(0, 300).flatMap(n => [`routed.${n} 0`, `routed.${n} 1`]));
      });
    });

    describe("when one destination fails", () => {
      const EUROPE = '{"region":"eu-west"}';
      const FAILURES = {
        "has no stream": [() => addStream("ROUTED", ["routed.orders"]), /No stream takes routed.europe/],
        "has only a plain subscriber": [
          () => addStream("ROUTED", ["routed.orders"]).then(() => world.listen("routed.europe")),
          /No stream takes routed.europe/,
        ],
        "has a stream of its own that is full": [
          () => addStream("ROUTED", ["routed.orders"]).then(() => addStream("OWN", ["routed.europe"], FULL)),
          /OWN says: maximum bytes/,
        ],
        "is at the limit for one subject": [
          async () => {
            await addStream("ROUTED", ["routed.>"], {
              max_msgs_per_subject: 1,
              discard: "new",
              discard_new_per_subject: true,
            });
            await world.publish(EUROPE, {}, "routed.europe");
          },
          /per subject/,
        ],
      };

      for (const [failure, [arrange, reason]] of Object.entries(FAILURES)) {
        it(`routes a good event behind 1,500 whose destination ${failure}`, async () => {
          await startServer();
          await arrange();
          const router = await startRouter();
          await world.publishAll(range(0, 1500), () => EUROPE);
          await world.publish(ORDER);
          expect(await world.subjects()).to.include("routed.orders");
          const letters = await world.messages("DEAD_LETTERS");
          expect(letters).to.have.length(1500);
          expect(letters.at(-1).header.get("Router-Error")).to.match(reason);
          expect(await router.metric("retries_total")).to.equal(0);
          expect(router.log().filter(({ msg }) => /dead letter/.test(msg)).length).to.be.within(1, 3);
        });
      }

      it("routes the events behind an unreadable one that only a plain subscriber hears", async () => {
        await startServer();
        await addStream("ROUTED", ["routed.>"]);
        await world.listen("unreadable");
        await startRouter();
        for (const event of ["not json", ...Array(20).fill(ORDER)]) await world.publish(event);
        const [routed, [letter]] = [await world.stored(), await world.stored("DEAD_LETTERS")];
        expect([routed.length, letter.string(), routed.at(-1).time < letter.time]).to.eql([20, "not json", true]);
      });

      it("uses a stream that is made for a subject which had none", async () => {
        await startServer();
        await addStream("ROUTED", ["routed.orders"]);
        await world.listen("routed.europe");
        await startRouter();
        await world.publish(EUROPE);
        await world.untilRouted();
        await addStream("OWN", ["routed.europe"]);
        await until(async () => (await world.publish(EUROPE), world.count("OWN")));
      });

      it("does not take a subscriber's reply for the stream's", async () => {
        await startServer();
        await addStream("ROUTED", ["routed.orders"]);
        const replies = ["ok", "{}", "null", '{"seq":1}', '{"stream":"X","error":1}'];
        await world.listen("routed.*", message => replies.forEach(reply => message.respond(reply)));
        await startRouter();
        for (const event of [EUROPE, ORDER]) await world.publish(event);
        expect(await world.subjects()).to.eql(["routed.orders"]);
        expect((await world.messages("DEAD_LETTERS")).map(letter => letter.string())).to.eql([EUROPE]);
      });

      it("sets aside a copy that it has no permission to publish", async () => {
        await startServer({
          config:
            'authorization { users: [{ user: a, permissions: { publish: { deny: "routed.europe" } } }] }\nno_auth_user: a',
        });
        await startRouter();
        for (const event of [EUROPE, ORDER]) await world.publish(event);
        expect(await world.subjects()).to.eql(["routed.orders"]);
        expect((await world.messages("DEAD_LETTERS"))[0].header.get("Router-Error")).to.match(/Permissions Violation/);
      });

      it("sets aside what cannot be routed, and goes on", async () => {
        await startServer();
        await startRouter();
        await world.manager.streams.update("ROUTED", { max_msg_size: 1000 });
        for (const event of [ORDER.padEnd(2000), "not json", ORDER]) await world.publish(event);
        expect(await world.subjects()).to.eql(["unreadable", "routed.orders"]);
        const [letter, another] = await world.stored("DEAD_LETTERS");
        expect([letter.data.length, letter.header.get("Router-Subject"), another]).to.eql([
          2000,
          "events.shop",
          undefined,
        ]);
        expect(letter.header.get("Router-Error")).to.match(/routed.orders: .*size/);
      });

      it("resends the dead letters whose destination has been mended, and keeps the others", async () => {
        await startServer();
        await addStream("ROUTED", ["routed.nothing"]);
        await startRouter();
        await world.publish(ORDER, { headers: headersOf(["trace", "a"]) });
        await world.publish(EUROPE);
        await world.untilRouted();
        await world.publish("forged", { headers: headersOf(["Router-Destination", "events.shop"]) }, "dead-letter");
        await addStream("OWN", ["routed.orders"]);
        expect(await world.command("resend")).to.eql({
          status: 1,
          output:
            "routed.europe: no stream answers\nSent 1. Left 1 that were refused again, and 1 with no destination\n",
        });
        const [copy, another] = await world.messages("OWN");
        expect([copy.string(), copy.header.keys(), another]).to.eql([ORDER, ["Nats-Msg-Id", "trace"], undefined]);
        expect((await world.messages("DEAD_LETTERS")).map(letter => letter.string())).to.eql([EUROPE, "forged"]);
      });
    });

    describe("with odd events", () => {
      beforeEach(() => startServer());

      it("routes an event that has no room for an id", async () => {
        await startRouter();
        const sizes = [10, 0].map(spare => world.connection.info.max_payload - spare);
        for (const size of sizes) await world.publish(ORDER.padEnd(size));
        await world.publish(ORDER, { headers: headersOf(["long", "x".repeat(65_500)]) });
        expect((await world.stored()).map(({ data }) => data.length)).to.eql([...sizes, ORDER.length]);
      });

      it("keeps an event's own headers, but not those of NATS or a router", async () => {
        await startRouter();
        const given = headersOf(["trace", "a"], ["trace", "b"], ["Router-Destination", "elsewhere"]);
        await world.publish(ORDER, { headers: given, msgID: "one", expect: { streamName: "EVENTS" } });
        const [{ header }] = await world.stored();
        expect([header.values("trace"), header.keys()]).to.eql([
          ["a", "b"],
          ["Nats-Msg-Id", "trace"],
        ]);
      });

      it("stores an event once whose headers mention Nats-Msg-Id", async () => {
        await addStream("ROUTED", ["routed.>"], { max_msgs: 1, discard: "new" });
        const router = await startRouter("--ack-wait=1s");
        await world.publish('{"type":"order","total":900}', { headers: headersOf(["Note", "had a Nats-Msg-Id"]) });
        await router.said(/^Waiting: Cannot store/);
        await kill(router);
        await world.manager.streams.update("ROUTED", { max_msgs: -1 });
        await startRouter();
        expect(await world.subjects()).to.eql(["routed.orders", "routed.large-orders"]);
      });

      it("resends the dead letters that had room for only some of their headers", async () => {
        await addStream("ROUTED", ["routed.>"], { max_msg_size: 1000 });
        await startRouter();
        for (const spare of [150, 120, 120])
          await world.publish(ORDER.padEnd(world.connection.info.max_payload - spare));
        await world.untilRouted();
        await world.manager.streams.update("ROUTED", { max_msg_size: -1 });
        expect((await world.command("resend")).output).to.match(/^Sent 3\. /);
        expect(await world.subjects()).to.eql(Array(3).fill("routed.orders"));
      });

      it("routes an event whose headers look like a status, or cannot be read", async () => {
        const router = await startRouter();
        const unreadable = headers();
        unreadable.headers.set("My Header", ["x"]);
        for (const odd of [headers(408, "Request Timeout"), unreadable])
          world.connection.publish("events.shop", ORDER, { headers: odd });
        await router.said(/without its headers/);
        expect(await world.subjects()).to.eql(["routed.orders", "routed.orders"]);
      });

      it("says why an event is unreadable", async () => {
        await startRouter();
        for (const event of ["", "{\n", Uint8Array.of(34, 255, 34)]) await world.publish(event);
        const stored = await world.stored();
        expect(stored.map(({ subject, data }) => `${subject} ${data.length}`)).to.eql([
          "unreadable 0",
          "unreadable 2",
          "unreadable 3",
        ]);
        expect(stored[2].header.get("Router-Error")).to.match(/UTF-8/);
      });

      it("starts with streams that an operator has changed", async () => {
        await startRouter();
        for (const name of ["EVENTS", "ROUTED"])
          await world.manager.streams.update(name, { max_age: nanos(3_600_000) });
        const router = await startRouter("--max-age=2h");
        expect((await world.manager.streams.info("EVENTS")).config.max_age).to.equal(nanos(3_600_000));
        await router.said(/EVENTS drops old events/);
        await router.said(/ROUTED exists, and keeps its max_age of 3600s rather than 7200s/);
      });
    });
  });
}
