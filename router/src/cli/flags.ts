// The command's flags: one for each setting, and those that the `nats` command has for a connection.
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { credsAuthenticator, nkeyAuthenticator, type NodeConnectionOptions } from "@nats-io/transport-node";
import { messageOf, RouterError } from "../errors.js";
import { SETTINGS, settingsOf, type Settings } from "../options.js";

const CONNECTION = {
  server: ["URLS", "NATS_URL", "servers, with commas between them (127.0.0.1:4222)"],
  user: ["NAME", "NATS_USER", "the user"],
  password: ["TEXT", "NATS_PASSWORD", "the user's password"],
  token: ["TEXT", "NATS_TOKEN", "a token"],
  creds: ["FILE", "NATS_CREDS", "a user's JWT and seed"],
  nkey: ["FILE", "NATS_NKEY", "an NKey seed"],
  tlsca: ["FILE", "NATS_CA", "the authority that signed the server's certificate"],
  tlscert: ["FILE", "NATS_CERT", "the client's certificate"],
  tlskey: ["FILE", "NATS_KEY", "its private key"],
  "inbox-prefix": ["SUBJECT", "NATS_INBOX_PREFIX", "where replies come (_INBOX)"],
} as const;

const USAGE = `Usage: sqljsonpath-router [COMMAND] [FLAGS]

  run                      route events; this is the default
  put ID RULE              check a rule, and put it in the bucket
  put --rules FILE         the same for a file of rules
  check RULE               only check a rule
  check [--rules FILE]     check the rules in the bucket, or in a file
  list [GROUP]             print the bucket's rules as a file of rules
  remove ID...             remove rules from the bucket
  resend                   try the copies among the dead letters again
  --help, --version

A RULE is a path, or { "path": ..., "variables": { ... }, "timeZone": ... }.
The part of an ID before its first dot is its GROUP.`;

const flagOf = (name: string): string => name.replace(/[A-Z]/g, letter => `-${letter.toLowerCase()}`);
const row = (flag: string, help: string): string => `  --${flag.padEnd(30)}${help}`;

const HELP = [
  USAGE,
  "\nConnection:",
  ...Object.entries(CONNECTION).map(([flag, [value, variable, help]]) =>
    row(`${flag} ${value}`, `${help}; or ${variable}`),
  ),
  row("tlsfirst", "start with the TLS handshake"),
  "\nSettings, with their defaults:",
  ...Object.entries(SETTINGS).map(([name, { placeholder, help, byDefault }]) =>
    row(`${flagOf(name)} ${placeholder}`, byDefault === undefined ? help : `${help} (${byDefault})`),
  ),
].join("\n");

const version = (): string => JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")).version;

type Values = Readonly<Record<string, string[] | boolean | undefined>>;

function connectionIn(values: Values): NodeConnectionOptions {
  const all = (flag: keyof typeof CONNECTION): string[] =>
    (values[flag] as string[] | undefined) ?? [process.env[CONNECTION[flag][1]] ?? ""].filter(Boolean);
  const last = (flag: keyof typeof CONNECTION): string | undefined => all(flag).at(-1);
  function contents(flag: keyof typeof CONNECTION): string | undefined {
    try {
      // The client reads credentials only if every line ends with a line feed alone.
      return last(flag) && `${readFileSync(last(flag)!, "utf8").replaceAll("\r", "")}\n`;
    } catch (error) {
      throw new RouterError(`--${flag}: ${messageOf(error)}`);
    }
  }
  const [creds, nkey, ca, cert, key] = (["creds", "nkey", "tlsca", "tlscert", "tlskey"] as const).map(contents);
  const handshakeFirst = values.tlsfirst === true;
  const seed = nkey && (/\bS[A-Z2-7]{57}\b/.exec(nkey)?.[0] ?? nkey);
  return {
    servers: all("server").flatMap(list => list.split(",").map(server => server.trim())),
    user: last("user"),
    pass: last("password"),
    token: last("token"),
    inboxPrefix: last("inbox-prefix"),
    authenticator: creds
      ? credsAuthenticator(Buffer.from(creds))
      : seed
        ? nkeyAuthenticator(Buffer.from(seed))
        : undefined,
    tls: (ca ?? cert ?? key) !== undefined || handshakeFirst ? { ca, cert, key, handshakeFirst } : undefined,
  };
}

export interface Request {
  readonly words: readonly string[];
  /** The help or the version, if that is all that was asked for. */
  readonly text: string | undefined;
  readonly settings: Settings;
  readonly nats: NodeConnectionOptions;
}

export function requestIn(args: string[]): Request {
  const flags = [...Object.keys(CONNECTION), ...Object.keys(SETTINGS).map(flagOf)];
  const options = {
    ...Object.fromEntries(flags.map(flag => [flag, { type: "string", multiple: true } as const])),
    server: { type: "string", multiple: true, short: "s" },
    tlsfirst: { type: "boolean" },
    version: { type: "boolean" },
    help: { type: "boolean", short: "h" },
  } as const;
  const parsed = parseArgs({ args, options, allowPositionals: true });
  const values = parsed.values as Values;
  const given = Object.keys(SETTINGS).map(name => {
    const list = values[flagOf(name)] as string[] | undefined;
    if (list && list.length > 1 && name !== "subjects") throw new RouterError(`--${flagOf(name)} is given twice`);
    return [name, list?.join(",")];
  });
  return {
    words: parsed.positionals,
    text: values.help ? HELP : values.version ? version() : undefined,
    settings: settingsOf(Object.fromEntries(given), name => `--${flagOf(name)}`),
    nats: connectionIn(values),
  };
}
