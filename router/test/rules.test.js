import { renameSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { RuleSet } from "sqljsonpath";
import { until } from "./servers.js";
import { command, ENGINES, fileWith, ORDER, range, RULES, worldOf } from "./support.js";

const COSTLY = `$${"[0, 0]".repeat(40)} ? (@ + 0 == 2)`;

for (const [name, engine] of Object.entries(ENGINES)) {
  describe(`rules, with ${name}`, () => {
    let world;
    beforeEach(async () => (world = await worldOf(1, { engines: [engine] })));

    /** The subjects that one more event goes to. */
    async function route(event, subject) {
      await world.manager.streams.purge("ROUTED");
      await world.publish(event, {}, subject);
      return world.subjects();
    }

    const refused = router => router.log().flatMap(({ msg, rule }) => (msg === "A rule was refused" ? [rule] : []));

    describe("in a bucket", () => {
      it("are followed as they are put, replaced and removed", async () => {
        await world.put({ none: "1 == 2" });
        await world.startRouter();
        await world.command("put", "acme.orders", RULES.orders);
        expect(await route(ORDER)).to.eql(["routed.acme.orders"]);
        await world.command("put", "acme.orders", '{ "path": "$.id == $id", "variables": { "id": 9007199254740993 } }');
        expect(await route('{"type":"order","id":9007199254740992}')).to.eql([]);
        expect(await route('{"id":9007199254740993}')).to.eql(["routed.acme.orders"]);
        await world.command("remove", "acme.orders");
        expect(await route('{"id":9007199254740993}')).to.eql([]);
      });

      it("are waited for, rather than every event being dropped", async () => {
        const router = await world.startRouter();
        await world.publish(ORDER);
        await router.said(/^Waiting: .*no usable rule in the bucket rules/);
        await world.put(RULES);
        expect(await world.subjects()).to.eql(["routed.orders"]);
      });

      it("are not used on the waiting events while the first of them are still being put", async () => {
        const [bucket, router] = [await world.bucket(), await world.startRouter()];
        await world.publish('{"n":3999}');
        await router.said(/^Waiting/);
        for (const from of range(0, 40).map(n => 100 * n)) {
          await Promise.all(range(from, from + 100).map(n => bucket.put(`r${n}`, `$.n == ${n}`)));
          await sleep(80);
        }
        expect(await world.subjects()).to.eql(["routed.r3999"]);
      });

      it("are reported if they are bad, and harm no other", async () => {
        const bucket = await world.bucket();
        const bad = {
          syntax: "$.a ==",
          variable: "$.a == $missing",
          zone: '{ "path": "$", "timeZone": "Nowhere/Land" }',
          long: "$" + ".a".repeat(1001),
          reference: '$.a like_regex "(a)\\\\1"',
          json: '{ "path": ',
          member: '{ "path": "$", "varaibles": {} }',
          group: '{ "path": "$", "group": "other" }',
          bytes: Uint8Array.of(255),
          empty: "",
        };
        await bucket.put("syntax", "$");
        await bucket.put("quoted", JSON.stringify('$.type == "visit"'));
        await bucket.put("orders", RULES.orders);
        const router = await world.startRouter();
        for (const [id, value] of Object.entries(bad)) await bucket.put(id, value);
        expect(await route(ORDER)).to.eql(["routed.orders"]);
        expect(refused(router)).to.eql(Object.keys(bad));
        expect([await router.metric("rules"), await router.metric("bad_rules")]).to.eql([2, 10]);
        const { status, output } = await world.command("check");
        expect([status, output.trim().split("\n").at(-1)]).to.eql([
          1,
          "sqljsonpath-router: 10 of 12 rules cannot be used",
        ]);
      });

      it("are dropped when they are purged without a mark, or the bucket is made anew", async () => {
        await world.put({ a: "$", b: "$", c: "$" });
        await world.startRouter();
        await world.manager.streams.purge("KV_rules", { filter: "$KV.rules.a" });
        expect(await route(ORDER)).to.have.members(["routed.b", "routed.c"]);
        await world.manager.streams.purge("KV_rules", { filter: "$KV.rules.b" });
        await (await world.bucket()).put("d", "$");
        expect(await route(ORDER)).to.have.members(["routed.c", "routed.d"]);
        await world.manager.streams.delete("KV_rules");
        await world.put({ w: "$", x: "$", c: "1 == 2", y: "$", z: "$" });
        expect(await route(ORDER)).to.have.members(["routed.w", "routed.x", "routed.y", "routed.z"]);
      });

      it("are all read from a bucket that is mostly gaps", async () => {
        const bucket = await world.bucket();
        for (const n of range(0, 1500)) await bucket.put(n % 7 ? "busy" : `r${n}`, `$.n == ${n}`);
        const listed = JSON.parse((await world.command("list")).output);
        const kept = range(0, 1500).flatMap(n => (n % 7 ? [] : [[`r${n}`, `$.n == ${n}`]]));
        expect(listed).to.eql({ ...Object.fromEntries(kept), busy: "$.n == 1499" });
      });
    });

    describe("in groups", () => {
      it("cannot use up another group's steps", async () => {
        const hogs = Object.fromEntries(range(0, 12).map(n => [`greedy.r${n}`, COSTLY]));
        await world.put({ ...hogs, "modest.orders": "exists($.** ? (@ == 1))" });
        const router = await world.startRouter();
        expect(await route("[1]")).to.eql(["routed.modest.orders"]);
        const [letter] = await world.messages("DEAD_LETTERS");
        expect(letter.header.get("Router-Error")).to.match(/^Rule "greedy.r0": /);
        expect(await router.metric("rule_failures_total")).to.equal(12);
      });

      it("are switched off when they keep failing, until they are put again", async () => {
        await world.put({ costly: COSTLY, orders: RULES.orders });
        const router = await world.startRouter("--max-rule-failures=5");
        await world.publishAll(range(0, 20), () => ORDER);
        expect([(await world.stored()).length, await world.count("DEAD_LETTERS")]).to.eql([20, 5]);
        expect(await router.said(/switched off/)).to.include({ level: "error", rule: "costly", sequence: 5 });
        await world.put({ costly: "$" });
        expect(await route(ORDER)).to.eql(["routed.orders", "routed.costly"]);
      });

      it("stay on when it is others that use up their group's steps", async () => {
        await world.put({ "acme.a": COSTLY, "acme.b": COSTLY, "acme.orders": RULES.orders });
        await world.startRouter("--max-rule-failures=3", "--max-steps=1000", "--max-steps-per-event=1500");
        await world.publishAll(range(0, 10), () => ORDER);
        // It takes three events to switch off each of the two. The second one leaves steps for the good rule.
        expect([(await world.stored()).length, await world.count("DEAD_LETTERS")]).to.eql([7, 6]);
      });

      it("stay on when the events are to blame", async () => {
        await world.put({ any: "exists($.**.z)", day: '$.at.datetime() > "2026-01-01".datetime()' });
        await world.startRouter("--max-rule-failures=2", "--max-steps=1000", "--dialect=postgres");
        const odd = [JSON.stringify(Array(2000).fill([])), '{"at":"2026-02-01T00:00:00+00"}'];
        await world.publishAll(range(0, 10), id => odd[id % 2]);
        expect(await world.stored("DEAD_LETTERS")).to.have.length(10);
        expect(await route('{"z":1,"at":"2026-02-01"}')).to.eql(["routed.any", "routed.day"]);
      });

      it("stay on when they fail only on some events and match others", async () => {
        await world.put({ pairs: "$.a[*] + 0 == 0 || exists($.a[*] ? (@ + 1 == $.a[*]))" });
        await world.startRouter("--max-rule-failures=3", "--max-steps=1000");
        const [large, small] = [JSON.stringify({ a: Array(500).fill(5) }), '{"a":[1,2]}'];
        await world.publishAll(range(0, 20), id => (id % 2 ? small : large));
        expect([(await world.stored()).length, await world.count("DEAD_LETTERS")]).to.eql([10, 10]);
      });

      it("see only their own events with --group-token", async () => {
        await world.put({ "acme.all": "$", "globex.all": "$" });
        await world.startRouter("--group-token=3");
        expect(await route(ORDER, "events.shop.acme")).to.eql(["routed.acme.all"]);
        expect(await route(ORDER, "events.shop.initech")).to.eql([]);
        expect(await route(ORDER, "events.shop")).to.eql([]);
        expect((await world.messages("DEAD_LETTERS")).map(({ header }) => header.get("Router-Error"))).to.eql([
          "The subject has no token 3 to name a group",
        ]);
      });
    });

    describe("in a file", () => {
      it("may have variables, a time zone, comments and trailing commas", async () => {
        const file = fileWith(`{
          // Late in the evening in UTC is the next day in Tokyo.
          "day": { "path": "$.at.date() == $day.date()", "variables": { "day": "2026-01-02" }, "timeZone": "Asia/Tokyo" },
        }`);
        await world.startRouter("--rules", file, "--dialect=postgres");
        expect(await route('{"at":"2026-01-01T20:00:00+00"}')).to.eql(["routed.day"]);
      });

      it("may be a stored RuleSet, with its groups and Dates", async () => {
        const set = new RuleSet().add(7, "$.at.datetime() > $since", {
          variables: { since: new Date(0) },
          group: "acme",
        });
        await world.startRouter("--rules", fileWith(set), "--group-token=2");
        expect(await route('{"at":"2026-01-01"}', "events.acme")).to.eql(["routed.7"]);
      });

      it("have their ids encoded if those are no subjects", async () => {
        const good = '"large orders": "$", "a..b": "$", "*": "$", "a.b": "$"';
        const bad = `"large%20orders": "$", "": "$", "\\ud800": "$", "${"x".repeat(1000)}": "$", "x": "$.a == $missing", "y": "$", "y": "$"`;
        const router = await world.startRouter("--rules", fileWith(`{${good}, ${bad}}`));
        expect(await route(ORDER)).to.have.members([
          "routed.large%20orders",
          "routed.a%2E%2Eb",
          "routed.%2A",
          "routed.a.b",
        ]);
        expect(refused(router)).to.eql(["large%20orders", "", "\ud800", "x".repeat(1000), "x", "y"]);
      });

      it("are read again when it changes, and kept when it is broken", async () => {
        const file = fileWith({ a: "$", b: "$" });
        const router = await world.startRouter("--rules", file);
        renameSync(fileWith({ b: "1 == 2", c: "$" }), file);
        expect(await route(ORDER)).to.eql(["routed.c"]);
        writeFileSync(file, '{ "d": ');
        expect(await route(ORDER)).to.eql(["routed.c"]);
        await router.said(/^The rules stay as they were/);
        writeFileSync(file, '{ "d": "$" }');
        await until(async () => (await route(ORDER)).join() === "routed.d");
      });
    });

    describe("on the command line", () => {
      it("are listed as a file that can be put again", async () => {
        const rules = { "a.x": "$.a == 1", "b.y": { path: "$.a == $n", variables: { n: [1] }, timeZone: "UTC" } };
        await world.put(rules);
        expect(JSON.parse((await world.command("list")).output)).to.eql(rules);
        expect((await world.command("list", "a")).output).to.equal('{\n  "a.x": "$.a == 1"\n}\n');
      });

      it("are put or removed only if all of them can be", async () => {
        await world.put({ kept: "$" });
        const dated = new RuleSet().add("d", "$.a == $v", { variables: { v: new Date(0) } });
        for (const [args, message] of [
          [
            ["put", "--rules", fileWith({ good: "$", bad: "$.a ==" })],
            /"bad": error: [^]*1 of 2 rules cannot be used, so none was put/,
          ],
          [["put", "two words", "$"], /An id in a bucket has only/],
          [["put", "a..b", "$"], /An id in a bucket has only/],
          [["put", "--rules", fileWith(dated)], /must be JSON/],
          [["put", "--rules", fileWith(new RuleSet().add("x", "$", { group: "g" }))], /must start with the group/],
          [["remove", "kept", "absent"], /There is no rule "absent", so none was removed/],
          [["put", "paused", "false"], /a value, not a condition/],
          [["put", "paused", '{ "path": "(0)" }'], /a value, not a condition/],
          [["remove", "é"], /There is no rule "é"/],
          [["remove", ">"], /There is no rule ">"/],
          [["list", "--bucket=other"], /There is no bucket other/],
        ]) {
          const { status, output } = await world.command(...args);
          expect([status, output]).to.satisfy(() => status === 1 && message.test(output), output);
        }
        expect(JSON.parse((await world.command("list")).output)).to.eql({ kept: "$" });
      });

      it("are checked without a server", async () => {
        expect(await command(["check", "$.a > 1"], {}, engine)).to.eql({ status: 0, output: "No errors in 1 rule\n" });
        const { status, output } = await command(["check", "--rules", fileWith({ a: "$.a == $x" })], {}, engine);
        expect([status, output]).to.satisfy(() => status === 1 && /^"a": error: .*x/.test(output), output);
      });
    });
  });
}
