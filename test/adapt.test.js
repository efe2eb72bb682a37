import Big from "big.js";
import { expect } from "chai";
import dayjs from "dayjs";
import Decimal from "decimal.js";
import Long from "long";
import { DateTime } from "luxon";
import moment from "moment";
import mongoose from "mongoose";
import { DataTypes, Sequelize } from "sequelize";
import { compile as compileNow, RuleSet } from "sqljsonpath";
import { precompile } from "sqljsonpath/precompile";
import { filterRecords, overJson } from "sqljsonpath/records";
import { onEveryEngine, thrownBy } from "./support/engines.js";
import { ENGINES } from "./support/outcome.js";

const { ObjectId, Decimal128 } = mongoose.Types;
const [ID, NOON] = ["65f0c0ffee0ddba11ab1e000", "2026-03-01T12:00:00Z"];

const MongooseUser = mongoose.model(
  "User",
  new mongoose.Schema({ banned: Boolean, joined: Date, credit: Decimal128, orders: [{ total: Number }] }),
);
// Building a record needs no connection, and so no driver.
const SequelizeUser = new Sequelize({ dialect: "sqlite", dialectModule: {} }).define("User", {
  banned: DataTypes.BOOLEAN,
  joined: DataTypes.DATE,
});

class Account {
  #cents = 15_000;
  owner = "ada";
  get balance() {
    return this.#cents / 100;
  }
  close() {
    throw new Error("a method was called");
  }
}
class Savings extends Account {}

const mongooseUser = new MongooseUser({ _id: ID, banned: true, joined: NOON, credit: "0.1", orders: [{ total: 5 }] });
const sequelizeUser = SequelizeUser.build({ banned: true, joined: NOON });
const atNoon = `$.at == "${NOON}".datetime()`;

/** Rows of `[path, doc, whether it matches, variables]`. */
const FILTERS = [
  ["!($.banned == true)", mongooseUser, false],
  ["!($.banned == true)", sequelizeUser, false],
  [`$.joined == "${NOON}".datetime()`, mongooseUser, true],
  [`$.joined == "${NOON}".datetime()`, sequelizeUser, true],
  ["$.orders[*].total == 5 && $.credit == 0.1", mongooseUser, true],
  ["$._id == $id", mongooseUser, true, { id: new ObjectId(ID) }],
  ["$.id == $ids[*]", { id: new ObjectId(ID) }, true, { ids: new Set([new ObjectId(ID)]) }],
  ["$.id == $ids[*]", { id: ID }, true, { ids: new Set(["other", new ObjectId(ID)]) }],
  ["$.id == $id", { id: new ObjectId(ID) }, false, { id: new ObjectId() }],
  ["$.n > 100", { n: new Decimal(150) }, true],
  ["$.n > $least", { n: 150 }, true, { least: new Big(100) }],
  ["$.n > 0.1", { n: new Big("0.10000000000000000001") }, true],
  ["$.n == 1e30", { n: new Decimal("1e30") }, true],
  ["$.n == 9007199254740993", { n: Long.fromString("9007199254740993") }, true],
  ["$.n == 9007199254740992", { n: mongoose.mongo.Long.fromString("9007199254740993") }, false],
  ["$.n == 19.99", { n: Decimal128.fromString("19.990") }, true],
  [atNoon, { at: DateTime.fromISO(NOON, { zone: "Asia/Tokyo" }) }, true],
  [atNoon, { at: dayjs(NOON) }, true],
  [atNoon, { at: moment(NOON) }, true],
  ['$.headers.host == "a"', { headers: new Map([["host", "a"]]) }, true],
  ['$."7" == 1', new Map([[7, 1]]), true],
  ['$.tags[*] == "b" && $.tags.size() == 2', { tags: new Set(["a", "b"]) }, true],
  ["$.bytes[last] == 3", { bytes: Uint8Array.of(1, 2, 3) }, true],
  ['$.url starts with "https:"', { url: new URL("https://example.com") }, true],
  ["$.price == 5", { price: { toJSON: () => 5 } }, true],
  ['$.balance == 150 && $.owner == "ada"', new Savings(), true],
  ["exists($.close) || exists($.constructor) || exists($.__proto__) || exists($.toString)", new Savings(), false],
  ["exists($.size) || exists($.get)", new Map(), false],
];

onEveryEngine("adapt: true", compile => {
  const adapted = path => compile(path, { adapt: true });

  it("reads records, collections, decimals and dates", () => {
    for (const [path, doc, expected, variables] of FILTERS)
      expect(adapted(path).test(doc, { variables }), path).to.equal(expected);
  });

  it("is not the default", () => {
    expect(compile("exists($.balance)").test(new Account())).to.equal(false);
    expect(compile("$.n > 100").test({ n: new Decimal(150) })).to.equal(false);
  });

  it("gives adapted results, and plain data as it is", () => {
    const plain = { list: [1] };
    const doc = new Map(Object.entries({ plain, set: new Set([new Decimal(2)]), account: new Account() }));
    expect(adapted("$").first(doc)).to.eql({ plain, set: [2], account: { owner: "ada", balance: 150 } });
    expect(adapted("$.plain").first(doc)).to.equal(plain);
    expect(adapted("$.account.*").all(doc)).to.eql(["ada", 150]);
    expect(adapted("$.keyvalue().value").all(new Map([["a", new Set([1])]]))).to.eql([[1]]);
  });

  it("takes a collection for one document, and still reads streams", () => {
    const { values, exists } = adapted("$.a");
    expect([...values(new Map([["a", 1]]))]).to.eql([1]);
    expect([...exists([new Map([["a", 1]]), new Map()].values())]).to.eql([true, false]);
  });

  it("touches only what the path reads", () => {
    class Lazy extends Account {
      get history() {
        throw new Error("an unread getter was called");
      }
    }
    const doc = { account: new Lazy(), other: new (class { toJSON = () => expect.fail("converted"); })() }; // prettier-ignore
    expect(adapted("$.account.balance").all(doc)).to.eql([150]);
  });

  it("ends on a cycle, and on getters that never end", () => {
    const cyclic = new Map();
    cyclic.set("self", cyclic);
    class Endless {
      get next() {
        return new Endless();
      }
    }
    expect(thrownBy(() => adapted("$.**.x").all(cyclic)).code).to.equal("54001");
    expect(thrownBy(() => adapted("$").all(new Endless())).code).to.equal("54001");
  });
});

describe("adapt", () => {
  it("gives the same answers in a RuleSet", () => {
    for (const engine of ENGINES) {
      for (const [path, doc, expected, variables] of FILTERS)
        expect(new RuleSet({ adapt: true, engine }).add(1, path, { variables }).some(doc), path).to.equal(expected);
    }
  });

  it("as a function is asked first, for objects that are not plain, arrays or dates", () => {
    for (const engine of ENGINES) {
      const asked = [];
      const adapt = object => (asked.push(object), object instanceof Account ? object.balance : undefined);
      const doc = { list: [new Account(), new Set([1]), {}, new Date(0)] };
      expect(compileNow("$.list[*]", { adapt, engine }).all(doc)).to.eql([150, [1], {}, new Date(0)]);
      expect(asked).to.eql(doc.list.slice(0, 2));
    }
  });

  it("goes on to the toJSON of what a function or another toJSON gives", () => {
    class Wrapper {
      toJSON = () => sequelizeUser;
    }
    for (const adapt of [true, object => (object instanceof Wrapper ? sequelizeUser : undefined)])
      expect(compileNow("$.keyvalue().key", { adapt }).all(new Wrapper())).to.have.members(["id", "banned", "joined"]);
  });

  it("applies to the variables of a filter over JSON text", async () => {
    const statement = compileNow("$.n == $ns[*]", { adapt: true });
    for (const ns of [[new Decimal(2)], new Set([1, new Big(2)]), Int8Array.of(2), new Decimal(2)]) {
      const lines = [];
      for await (const chunk of filterRecords(statement, { variables: { ns } })(['{"n":2}\n{"n":3}\n']))
        lines.push(chunk);
      expect(Buffer.concat(lines).toString()).to.equal('{"n":2}\n');
      expect(overJson(statement).test('{"n":2}', { variables: { ns } })).to.equal(true);
    }
  });

  it("is refused where it makes no sense", () => {
    expect(thrownBy(() => compileNow("$", { adapt: "yes" })).code).to.equal("22023");
    expect(thrownBy(() => precompile({ a: "$" }, { adapt: () => 1 })).code).to.equal("22023");
  });
});
