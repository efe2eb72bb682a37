import { PGlite } from "@electric-sql/pglite";
import { PGLiteSocketServer } from "@electric-sql/pglite-socket";
import { expect } from "chai";
import pg from "pg";
import { compile, toPostgres } from "../dist/esm/index.js";

describe("toPostgres through the pg driver", () => {
  let [db, server, client] = [];
  before(async () => {
    db = await PGlite.create();
    server = new PGLiteSocketServer({ db, host: "127.0.0.1", port: 0 });
    await server.start();
    const [host, port] = server.getServerConn().split(":");
    client = new pg.Client({ host, port, user: "postgres", database: "postgres", ssl: false });
    await client.connect();
    await client.query(`create table events (n int, doc jsonb); insert into events values
      (1, '{"id": 9007199254740993, "at": "2026-03-01T10:00:00", "tags": ["a"]}'),
      (2, '{"id": 9007199254740992, "at": "2026-03-01T08:00:00", "tags": []}')`);
  });
  after(async () => {
    await client.end();
    await server.stop();
    await db.close();
  });

  const CASES = [
    ['$.tags[*] == "a"', undefined],
    ["$.id == $id", { variables: { id: 9007199254740993n } }],
    ["$ ? (@.tags.size() == $list.size())", { variables: { list: ["it's"] } }],
    ["$.at.datetime() > $since", { variables: { since: new Date("2026-03-01T00:00:00Z") }, timeZone: "Asia/Tokyo" }],
  ];
  for (const [path, config] of CASES) {
    it(`finds the row for ${path}`, async () => {
      const { text, values } = toPostgres(compile(path, { dialect: "postgres" }), "doc", config);
      expect((await client.query(`select n from events where ${text}`, values)).rows).to.eql([{ n: 1 }]);
    });
  }
});
