// A PostgreSQL server of the test's own: Debian's, or the one in the folder that POSTGRES_BIN names.
import { execFileSync } from "node:child_process";
import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { run } from "./support.js";

const { POSTGRES_BIN = "/usr/lib/postgresql/15/bin" } = process.env;
const NOBODY = 65534;

export const serverVersion = Number(/\d+/.exec(run(join(POSTGRES_BIN, "postgres"), ["--version"]))[0]);

/** It listens only on a socket in a new folder. */
export function startPostgres() {
  const host = mkdtempSync(join(tmpdir(), "sqljsonpath-pg-"));
  chmodSync(host, 0o777);
  // PostgreSQL does not run as root.
  const options = { cwd: host, stdio: "pipe", ...(process.getuid() === 0 && { uid: NOBODY, gid: NOBODY }) };
  const command = (name, ...args) => execFileSync(join(POSTGRES_BIN, name), ["-D", "data", ...args], options);
  command("initdb", "--auth=trust", "--username=postgres", "--encoding=UTF8", "--locale=C.UTF-8", "--no-sync");
  command("pg_ctl", "start", "--log=log", "-o", `-k ${host} -c listen_addresses= -c fsync=off`);
  function stop() {
    command("pg_ctl", "stop", "--mode=immediate");
    rmSync(host, { recursive: true });
  }
  return { connection: { host, user: "postgres", database: "postgres" }, stop };
}
