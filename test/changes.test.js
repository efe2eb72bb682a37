import { inspect, types } from "node:util";
import { expect } from "chai";
import { Decimal } from "decimal.js";
import mongoose from "mongoose";
import { compile, locate, pick, remove, set, update } from "sqljsonpath";
import { precompile } from "sqljsonpath/precompile";
import * as stored from "./fixtures/module-v3-changes.js";
import { frozen, onEveryChanger } from "./support/changes.js";
import { thrownBy } from "./support/engines.js";

const mask = () => "***";
const CHANGES = {
  update: (statement, doc) => update(statement, doc, mask),
  remove,
  set: (statement, doc) => set(statement, doc, "***"),
  pick,
};

function expectRefusal(statement, doc, advice, names = Object.keys(CHANGES)) {
  for (const name of names) {
    const { code, message } = thrownBy(() => CHANGES[name](statement, doc));
    expect([code, message.includes(advice)], `${name}: ${message}`).to.eql(["22023", true]);
  }
}

onEveryChanger("a list of statements", compile => {
  const list = (...paths) => paths.map(path => compile(path));

  it("is run on the document as it was, and changes each place once", () => {
    expect(remove(list("$[0]", "$[1]", "$[0]"), frozen([1, 2, 3]))).to.eql([3]);
    expect(remove(list("$.kind", '$ ? (@.kind == "a").n'), { kind: "a", n: 1, m: 2 })).to.eql({ m: 2 });
    expect(update(list("$.a", "$.*", "$.**.a", "$.**.b"), { a: 1, b: 5 }, n => n + 1)).to.eql({ a: 2, b: 6 });
    expect(locate(list("$.b", "$.a"), { a: 1, b: 2 }).map(({ pointer }) => pointer)).to.eql(["/b", "/a"]);
  });

  it("may be empty", () => {
    const doc = { a: 1 };
    expect([remove([], doc) === doc, set([], doc, 1) === doc, pick([], doc)]).to.eql([true, true, {}]);
  });

  it("keeps each statement's variables, mode and limit", () => {
    const at = i => compile("$[$i]", { variables: { i } });
    expect(remove([at(0), at(2)], [1, 2, 3])).to.eql([2]);
    expect(remove([at(0), at(2)], [1, 2, 3], { variables: { i: 1 } })).to.eql([1, 3]);
    expect(thrownBy(() => remove(list("$[*].a", "strict $[*].b"), [{}])).code).to.equal("2203A");
    const limited = [compile("$.**.a"), compile("$.**.b", { maxSteps: 5 })];
    expect(thrownBy(() => remove(limited, Array(20).fill({}))).code).to.equal("54000");
  });

  it("shares adapt, unless that would lose a match", () => {
    const [adapting, plain] = [compile("$.m.a", { adapt: true }), compile("$.r.inner")];
    expect(remove([adapting, plain], { m: new Map([["a", 1]]), r: { inner: 1 } })).to.eql({ m: {}, r: {} });
    const record = { inner: "s", toJSON: () => ({ outer: "s" }) };
    expectRefusal([adapting, plain], { r: record }, "Only some of the statements", ["remove"]);
  });
});

describe("statements that differ only in their last name", () => {
  it("walk the document as often as one does", () => {
    const readsFor = names => {
      let reads = 0;
      const doc = { get inner() { return reads++, { a: 1, b: 2, c: 3, d: 4 }; } }; // prettier-ignore
      const changed = remove(
        names.map(name => compile(`$.**.${name}`)),
        doc,
      );
      expect(Object.keys(changed.inner)).to.have.length(4 - names.length);
      return reads;
    };
    expect(readsFor(["a", "b", "c"])).to.equal(readsFor(["a"]));
  });
});

onEveryChanger("set", compile => {
  const setting = (path, doc) => set(compile(path), frozen(doc), 0);

  it("creates the members at the end of the path, and the objects on the way", () => {
    expect(setting("$.a.b.c", { a: { x: 1 } })).to.eql({ a: { x: 1, b: { c: 0 } } });
    expect(setting("strict $.a.b", { a: null })).to.eql({ a: { b: 0 } });
    expect(setting("$.a", { a: [1] })).to.eql({ a: 0 });
    expect(setting('$["a", "b"].c', { a: { c: 1 } })).to.eql({ a: { c: 0 }, b: { c: 0 } });
    expect(setting("$.l.n", { l: [{}, 1, { n: 2 }] })).to.eql({ l: [{ n: 0 }, 1, { n: 0 }] });
    expect(setting("$[*] ? (@.k == 1).n", [{ k: 1 }, { k: 2 }])).to.eql([{ k: 1, n: 0 }, { k: 2 }]);
    expect(setting("$.*.n", { a: {}, b: null, c: "s" })).to.eql({ a: { n: 0 }, b: null, c: "s" });
    expect(setting("$", 5)).to.equal(0);
  });

  it("creates no element, and no name that .** searches for", () => {
    expect([setting("$.a[0].b", {}), setting("$[3]", [1])]).to.eql([{}, [1]]);
    expect(setting("$.**.u.n", { a: { u: {} }, b: {} })).to.eql({ a: { u: { n: 0 } }, b: {} });
  });

  it("does not write over a scalar to make its way", () => {
    for (const [path, doc] of [
      ["$.a.b", { a: 5 }],
      ["$.a", "s"],
      ["strict $.a.b", { a: [{}] }],
      ["$.a.b", { a: new Date() }],
    ])
      expectRefusal(compile(path), doc, "cannot be set in", ["set"]);
  });

  it("never reaches a prototype", () => {
    expect(JSON.stringify(setting("$.__proto__.x", {}))).to.equal('{"__proto__":{"x":0}}');
    expect(JSON.stringify(setting("$.constructor.prototype.x", {}))).to.equal('{"constructor":{"prototype":{"x":0}}}');
    expect([{}.x, Object.getPrototypeOf(setting("$.__proto__", {}))]).to.eql([undefined, Object.prototype]);
  });

  it("pays for what it creates", () => {
    const many = compile(`$${'["a", "b"]'.repeat(40)}`, { maxSteps: 1000 });
    expect(thrownBy(() => set(many, {}, 0)).code).to.equal("54000");
  });
});

onEveryChanger("pick", compile => {
  it("keeps the matches in the document's order", () => {
    const doc = frozen({ a: 1, l: [{ n: 1, s: 1 }, { n: 2, s: 2 }, { n: 3, s: 3 }], o: { p: [1] } }); // prettier-ignore
    const picked = pick(
      ["$.o", "$.o.p[0]", "$.l[2, 1].n", "$.a", "$.x.y"].map(path => compile(path)),
      doc,
    );
    expect(JSON.stringify(picked)).to.equal('{"a":1,"l":[{"n":2},{"n":3}],"o":{"p":[1]}}');
    expect(picked.o).to.equal(doc.o);
  });

  it("gives an empty document for no match", () => {
    expect([{ a: 1 }, [1], "s"].map(doc => pick(compile("$.x"), doc))).to.eql([{}, [], null]);
  });

  it("leaves behind a class and its hidden members", () => {
    const picked = pick(compile("$.e.code"), { e: Object.assign(new Error("secret"), { code: 1 }) });
    expect(inspect(picked)).to.equal("{ e: { code: 1 } }");
  });
});

onEveryChanger("a change that would leave a secret behind", compile => {
  const passwords = compile("$.**.password");
  const adapting = compile("$.**.password", { adapt: true });

  it("refuses bytes, and JSON text in which the path would match", () => {
    const text = '{"password":"s"}';
    for (const doc of [
      Buffer.from(text),
      new TextEncoder().encode(text).buffer,
      text,
      `\ufeff [${text}]`,
      `{}\n${text}\n`,
    ])
      for (const statement of [passwords, adapting, compile("strict $.**.password")])
        expectRefusal(statement, doc, "overJson");
    expectRefusal(compile("strict $.password"), text, "overJson");
    expect([remove(passwords, '{"a":1}'), update(compile("$.**"), text, mask)]).to.eql(['{"a":1}', "***"]);
    expect(remove(compile("$[0]", { adapt: true }), Uint8Array.of(1, 2))).to.eql([2]);
  });

  it("reaches the causes of an error", () => {
    const inner = new Error("inner", { cause: { password: "s", n: 1 } });
    const doc = { e: new AggregateError([inner, { password: "s" }], "outer") };
    for (const statement of [passwords, adapting, compile("$.**.password", { dialect: "postgres" })]) {
      const { e } = remove(statement, doc);
      expect([e.errors[0].cause, e.errors[1], e.message, e.stack]).to.eql([{ n: 1 }, {}, "outer", doc.e.stack]);
      expect([e instanceof AggregateError, types.isNativeError(e), Object.keys(e)]).to.eql([true, true, []]);
    }
    expect(remove(compile("$.*.password"), inner).cause).to.eql({ n: 1 });
    expect(inner.cause.password).to.equal("s");
    const aborted = Object.assign(new DOMException("stop", "AbortError"), { password: "s" });
    expect(remove(passwords, aborted)).to.include({ name: "AbortError", message: "stop" });
  });

  const User = mongoose.models.Secretive ?? mongoose.model("Secretive", { name: String, password: String });
  class Account {
    #password = "s";
    get password() {
      return this.#password;
    }
  }
  const HIDERS = {
    "a Mongoose record": () => new User({ name: "ada", password: "s" }),
    Headers: () => new Headers({ password: "s" }),
    URLSearchParams: () => new URLSearchParams("password=s&password=s"),
    "an object with toJSON": () => ({ toJSON: () => ({ password: "s" }) }),
    "a Map": () => new Map([["password", "s"]]),
    "a getter": () => new Account(),
  };
  for (const [name, make] of Object.entries(HIDERS)) {
    it(`refuses ${name} without adapt, and changes it with`, () => {
      for (const path of ["$.list.user.password", "$.*.*.password"]) {
        const doc = { list: [{ user: make() }] };
        expectRefusal(
          compile(path),
          doc,
          "adapt: true",
          name === "a getter" ? ["update", "remove", "pick"] : undefined,
        );
        expect(update(compile(path, { adapt: true }), doc, mask).list[0].user.password).to.equal("***");
      }
      expect(remove([compile("$.user.password"), compile("$.user")], { user: make() })).to.eql({});
    });
  }

  it("is found under .**, behind a filter, beside a removed element, and in an error's cause", () => {
    const headers = new Headers({ password: "s" });
    expectRefusal(passwords, { a: [new Set([{ password: "s" }])] }, '"/a/0/0/password"');
    expectRefusal(passwords, new Error("x", { cause: headers }), '"/cause/password"');
    expectRefusal(compile('$ ? (@.h.password == "s").n'), { h: headers, n: 1 }, '"/n"');
    expectRefusal([compile("$[0]"), passwords], [1, headers], '"/1/password"');
    expectRefusal(passwords, { password: "s", toJSON: () => ({ password: "s" }) }, "adapt", ["update", "remove"]);
  });

  it("is not imagined where the result is right", () => {
    class Node {
      #parent;
      password = "s";
      constructor(parent) { this.#parent = parent; } // prettier-ignore
      get parent() { return this.#parent; } // prettier-ignore
      get twin() { return new Vector(); } // prettier-ignore
      get broken() { throw new Error("not ready"); } // prettier-ignore
    }
    class Vector {
      get negated() { return new Vector(); } // prettier-ignore
      get doubled() { return new Vector(); } // prettier-ignore
    }
    const kept = { at: new Date(), id: new mongoose.Types.ObjectId(), m: new Map([["a", 1]]), n: new Decimal(1) };
    const doc = { ...kept, own: { password: "s", toJSON() { return { ...this }; } } }; // prettier-ignore
    doc.node = new Node(doc);
    const changed = update(passwords, doc, mask);
    expect(changed).to.include(kept);
    expect([changed.own.toJSON().password, changed.node.password]).to.eql(["***", "***"]);
    expect(update(passwords, doc, value => value)).to.equal(doc);
    const cyclic = { a: { password: "s" } };
    cyclic.self = cyclic;
    expect(remove(compile("$.*.password", { maxSteps: 1000 }), cyclic).a).to.eql({});
  });

  it("is not imagined in a pattern's traits, an id, or a cause that contains itself", () => {
    const kept = { r: /x/, b: new Blob(["a"]), id: new mongoose.Types.ObjectId() };
    for (const path of ['$.**["source", "size"]', '$.** ? (@.type() == "string")'])
      expect(update(compile(path), { source: "s", ...kept }, mask)).to.include({ source: "***", ...kept });
    const cause = {};
    const e = (cause.error = new Error("x", { cause }));
    expect(remove(passwords, { e, password: "s" })).to.eql({ e });
    cause.password = "s";
    expect(thrownBy(() => remove(passwords, { e })).code).to.equal("54001");
  });

  it("is named as such in a record that contains itself", () => {
    const Team = mongoose.models.Team ?? mongoose.model("Team", { users: [{ password: String }] });
    expectRefusal(passwords, { team: new Team({ users: [{ password: "s" }] }) }, "adapt: true", ["remove"]);
  });

  it("is avoided under adapt where only toJSON hides the secret", () => {
    expect(remove(adapting, { u: { password: "s", toJSON: () => ({ n: 1 }) } })).to.eql({ u: { n: 1 } });
  });

  it("spends no steps on bytes", () => {
    const b = Buffer.alloc(1e7);
    expect(remove(compile("$.**.p", { maxSteps: 100 }), { p: 1, b }).b).to.equal(b);
    expect(thrownBy(() => compile("$.**.p", { maxSteps: 100 }).all({ b })).code).to.equal("54000");
  });

  it("spoils no error, decimal or Buffer", () => {
    const kept = { e: new Error("boom"), d: new Decimal("0.12345678901234567890123"), b: Buffer.from("ab") };
    const changed = remove(adapting, { ...kept, password: "s" });
    expect(changed).to.include(kept);
    expect(JSON.stringify(changed)).to.equal(JSON.stringify(kept));
    expect(pick(compile("$.*", { adapt: true }), kept)).to.include(kept);
    for (const adapt of [false, true]) {
      const doubled = update(compile('$.** ? (@.type() == "number")', { adapt }), { n: 1, b: kept.b }, n => 2 * n);
      expect(doubled).to.include({ n: 2, b: kept.b });
    }
    expectRefusal(compile("$.** ? (@ > 0)"), { f: Float64Array.of(1) }, "adapt: true", ["update"]);
  });
});

describe("a module that was precompiled for changes", () => {
  it("has code for them only if it asks", () => {
    const hasCode = methods => precompile({ a: "$.a" }, { methods }).code.includes("innerPlace");
    expect([undefined, ["test"], ["locate"], ["test", "remove"]].map(hasCode)).to.eql([false, false, true, true]);
  });

  it("still runs once stored", () => {
    expect(remove([stored.secrets, stored.at], { l: [1, { pin: 1, key: 2 }] })).to.eql({ l: [{}] });
    expect(locate(stored.at, { l: [1, 2] }, { variables: { i: 1 } })[0].pointer).to.equal("/l/1");
    expect(update(stored.pairs, { a: -1 }, mask)).to.eql({ a: "***" });
  });
});
