import { Readable } from "node:stream";
import { expect } from "chai";
import { one } from "sqljsonpath";
import { collect } from "./support/collect.js";
import { onEveryEngine, thrownBy } from "./support/engines.js";

/** A stream that records how far it was read, and whether it was closed. */
function watched(docs) {
  const log = { read: 0, closed: false };
  function* generate() {
    try {
      for (const doc of docs) {
        log.read++;
        yield doc;
      }
    } finally {
      log.closed = true;
    }
  }
  return { log, stream: generate() };
}

onEveryEngine("streams", compile => {
  it("are any iterable or iterator but a string or an array", () => {
    const { values, exists } = compile("strict $.type()");
    const letters = ["a", "b"].values();
    expect([...values(new Set([1, "a"]))]).to.eql(["number", "string"]);
    expect([...values({ next: () => letters.next() })]).to.eql(["string", "string"]);
    expect([...values("ab"), ...values([1, 2]), ...values({ next: 1 })]).to.eql(["string", "array", "object"]);
    expect([...exists(new Set([new Set()]))]).to.eql([true]);
  });

  it("are not made of plain documents by a polluted prototype", () => {
    const { exists, values } = compile("$.a");
    Object.prototype.next = () => ({ done: true });
    try {
      expect([exists({ a: 1 }), one(values({ a: 1 }))]).to.eql([true, 1]);
    } finally {
      delete Object.prototype.next;
    }
  });

  it("are read on demand, and closed when the reader stops", () => {
    const { log, stream } = watched([{}, { a: [1, 2] }, { a: 3 }]);
    const items = compile("$.a[*]").values(stream);
    expect(log.read).to.equal(0);
    expect([one(items), one(items), log.read]).to.eql([1, 2, 2]);
    items.return();
    expect([log.closed, one(items)]).to.eql([true, null]);
  });

  it("are closed by an error", () => {
    const { log, stream } = watched([{}, { a: 1 }]);
    expect(thrownBy(() => [...compile("strict $.a").values(stream)]).code).to.equal("2203A");
    expect(log).to.eql({ read: 1, closed: true });
  });

  it("go on after a default", () => {
    const config = { defaultOnEmpty: "empty", defaultOnError: "error" };
    const docs = [{ a: [] }, {}, { a: [1] }];
    expect([...compile("strict $.a[*]").values(docs.values(), config)]).to.eql(["empty", "error", 1]);
    expect([...compile("strict $.a[*]").exists(docs.values(), config)]).to.eql([false, "error", true]);
  });

  it("pass on their own exceptions, whatever the defaults", () => {
    const broken = { next: () => expect.fail("disk gone") };
    expect(() => one(compile("$").values(broken, { defaultOnError: 0, silent: true }))).to.throw("disk gone");
  });

  it("may be async, from Node or the web", async () => {
    const docs = [{ a: 1 }, {}, { a: 2 }];
    expect(await collect(compile("$.a").values(Readable.from(docs)))).to.eql([1, 2]);
    expect(await collect(compile("$.a").exists(ReadableStream.from(docs)))).to.eql([true, false, true]);
  });

  it("are closed when an async reader stops", async () => {
    const source = Readable.from([{ a: 1 }, { a: 2 }]);
    const items = compile("$.a").values(source);
    expect(await one(items)).to.equal(1);
    await items.return();
    expect(source.destroyed).to.equal(true);
  });

  it("are closed when an async reader stops before it has begun", async () => {
    const source = Readable.from([{ a: 1 }]);
    await compile("$.a").values(source).return();
    expect(source.destroyed).to.equal(true);
  });

  it("name an async iterator that is not iterable, rather than hang", () => {
    expect(() => one(compile("$.a").values({ next: async () => ({ done: true }) }))).to.throw("Symbol.asyncIterator");
  });
});
