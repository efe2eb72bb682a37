// PostgreSQL, as PGlite, answering many questions per round trip.
import { PGlite } from "@electric-sql/pglite";

const ASK = `
  create function ask(q jsonb) returns text language plpgsql as $$
  declare
    p jsonpath; doc jsonb := (q->>'doc')::jsonb; vars jsonb := q->'variables'; silent boolean := q->'silent';
    zoned boolean := q ? 'zone';
  begin
    p := q->>'path';
    perform set_config('timezone', coalesce(q->>'zone', 'UTC'), true);
    return case q->>'op'
      when 'print' then jsonb_build_object('value', p::text)
      when 'all' then jsonb_build_object('value', case when zoned
        then jsonb_path_query_array_tz(doc, p, vars, silent) else jsonb_path_query_array(doc, p, vars, silent) end)
      when 'first' then coalesce((select jsonb_build_object('value', item) from (select case when zoned
        then jsonb_path_query_first_tz(doc, p, vars, silent) else jsonb_path_query_first(doc, p, vars, silent) end
        item) found where item is not null), '{}')
      when 'exists' then jsonb_build_object('value', coalesce(case when zoned
        then jsonb_path_exists_tz(doc, p, vars, silent) else jsonb_path_exists(doc, p, vars, silent) end, false))
      when 'match' then jsonb_build_object('value', case when zoned
        then jsonb_path_match_tz(doc, p, vars, silent) else jsonb_path_match(doc, p, vars, silent) end)
    end;
  exception when others then
    return jsonb_build_object('error', sqlstate);
  end $$`;

const EVALUATE = `
  create function evaluate(expression text, doc jsonb, zone text) returns text language plpgsql as $$
  declare answer text;
  begin
    perform set_config('timezone', zone, true);
    execute 'select json_build_object(''value'', ' || expression || ')' into answer using doc;
    return answer;
  exception when others then
    return jsonb_build_object('error', sqlstate);
  end $$`;

/** PostgreSQL reads a bare offset the POSIX way, west being positive. */
const zoneSetting = zone => zone?.replace(/^([+-])(.*)/, (_, sign, time) => `<ZONE>${sign === "+" ? "-" : "+"}${time}`);

export async function openPostgres() {
  const db = new PGlite();
  await db.exec(`${ASK}; ${EVALUATE}`);
  return {
    close: () => db.close(),
    /** Answers as `ask` does, for a SQL expression in which `$1` is each document in turn. */
    async evaluate(expression, docs, timeZone = "UTC") {
      const sql = "select evaluate($1, doc, $3) answer from jsonb_array_elements($2::text::jsonb) doc";
      const { rows } = await db.query(sql, [expression, JSON.stringify(docs), zoneSetting(timeZone)]);
      return rows.map(row => JSON.parse(row.answer));
    },
    /** Each answer is `{ value }` or `{ error }`. */
    async ask(questions) {
      const sent = questions.map(({ op, path, doc, variables = {}, silent = false, timeZone }) => {
        return { op, path, doc: JSON.stringify(doc), variables, silent, zone: zoneSetting(timeZone) };
      });
      const { rows } = await db.query("select ask(q) answer from jsonb_array_elements($1::text::jsonb) q", [
        JSON.stringify(sent),
      ]);
      return rows.map(row => JSON.parse(row.answer));
    },
  };
}
