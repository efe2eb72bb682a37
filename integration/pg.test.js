import { expect } from "chai";
import { sql as drizzleSql } from "drizzle-orm";
import { drizzle } from "drizzle-orm/node-postgres";
import { integer, pgTable } from "drizzle-orm/pg-core";
import knex from "knex";
import { Kysely, PostgresDialect, sql as kyselySql } from "kysely";
import pg from "pg";
import postgres from "postgres";
import { DataSource, EntitySchema } from "typeorm";
import { compile, toPostgres } from "../dist/esm/index.js";
import { itKeepsTheSameRows } from "../test/support/same-rows.js";
import { serverVersion, startPostgres } from "./postgres-server.js";

const since = new Date("2026-03-01T00:00:00Z");
const CASES = [
  ['$.tags[*] == "a"', undefined],
  ['$.tags[*] ? (@ != "?" && @ != ":limit")', undefined],
  ["$.id == $id", { variables: { id: 9007199254740993n } }],
  ["$ ? (@.tags.size() == $list.size())", { variables: { list: ["it's"] } }],
  ["$.at.datetime() > $since", { variables: { since }, timeZone: "Asia/Tokyo" }],
  ["$ ? (@.id > 0 && @.sent.datetime() > $since)", { variables: { since }, timeZone: "Asia/Tokyo" }],
];

/** Each selects with a parameter of its own, and with the condition that `where(form)` makes. */
const CLIENTS = {
  pg(connection) {
    const pool = new pg.Pool(connection);
    async function select(where) {
      const { text, values } = where(undefined, { firstParameter: 2 });
      return (await pool.query(`select n from events where n < $1 and ${text}`, [3, ...values])).rows;
    }
    return { select, close: () => pool.end() };
  },
  Knex(connection) {
    const db = knex({ client: "pg", connection });
    function select(where) {
      const { text, values } = where("positional");
      return db("events").select("n").where("n", "<", 3).whereRaw(text, values);
    }
    return { select, close: () => db.destroy() };
  },
  Kysely(connection) {
    const db = new Kysely({ dialect: new PostgresDialect({ pool: new pg.Pool(connection) }) });
    const select = where => db.selectFrom("events").select("n").where("n", "<", 3).where(where(kyselySql)).execute();
    return { select, close: () => db.destroy() };
  },
  Drizzle(connection) {
    const [pool, events] = [new pg.Pool(connection), pgTable("events", { n: integer() })];
    const select = where =>
      drizzle(pool)
        .select()
        .from(events)
        .where(drizzleSql`n < ${3} and ${where(drizzleSql)}`);
    return { select, close: () => pool.end() };
  },
  async TypeORM({ host, user, database }) {
    const Event = new EntitySchema({ name: "events", columns: { n: { type: "int", primary: true } } });
    const db = await new DataSource({
      type: "postgres",
      host,
      username: user,
      database,
      entities: [Event],
    }).initialize();
    function select(where) {
      const { text, values } = where("named");
      const other = toPostgres(compile("$.id", { dialect: "postgres" }), "doc", { form: "named" });
      const query = db.getRepository(Event).createQueryBuilder("events").where("n < :text", { text: 3 });
      return query.andWhere(text, values).andWhere(other.text, other.values).getMany();
    }
    return { select, close: () => db.destroy() };
  },
  "postgres.js"(connection) {
    const sql = postgres(connection);
    const select = async where => [...(await sql`select n from events where n < ${3} and ${where(sql)}`)];
    return { select, close: () => sql.end() };
  },
};

describe(`toPostgres on PostgreSQL ${serverVersion}`, () => {
  let server;
  before(() => void (server = startPostgres()));
  after(() => server.stop());

  async function connect() {
    const client = new pg.Client(server.connection);
    await client.connect();
    return {
      query: (text, values) => client.query(text, values),
      exec: text => client.query(text),
      close: () => client.end(),
    };
  }

  describe("against test", () => itKeepsTheSameRows(connect, serverVersion));

  for (const [name, open] of Object.entries(CLIENTS)) {
    describe(`through ${name}`, () => {
      let client;
      before(async () => {
        const db = await connect();
        await db.exec(`drop table if exists events; create table events (n int, doc jsonb, plain json);
          insert into events values
          (1, '{"id": 9007199254740993, "at": "2026-03-01T10:00:00", "sent": "2026-03-01T00:00:00.001Z", "tags": ["a"]}'),
          (2, '{"id": 9007199254740992, "at": "2026-03-01T08:00:00", "sent": "2026-03-01T00:00:00.000Z", "tags": []}');
          insert into events select 3, doc from events where n = 1;
          update events set plain = doc::json`);
        await db.close();
        client = await open(server.connection);
      });
      after(() => client.close());

      for (const [path, config] of CASES) {
        it(`finds the row for ${path}`, async () => {
          const statement = compile(path, { dialect: "postgres" });
          for (const [column, columnType] of [["events.doc"], ["plain", "json"]]) {
            const where = (form, more) =>
              toPostgres(statement, column, { ...config, ...more, form, columnType, serverVersion });
            expect(await client.select(where)).to.eql([{ n: 1 }]);
          }
        });
      }
    });
  }
});
