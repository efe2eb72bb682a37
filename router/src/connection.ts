import { jetstreamManager, type JetStreamManager } from "@nats-io/jetstream";
import { connect, TimeoutError, type NatsConnection, type NodeConnectionOptions } from "@nats-io/transport-node";
import { messageOf, RouterError } from "./errors.js";
import type { Monitor } from "./monitor.js";
import type { Settings } from "./options.js";

export interface Nats {
  readonly connection: NatsConnection;
  readonly manager: JetStreamManager;
  readonly settings: Settings;
  readonly inboxPrefix: string | undefined;
}

const DEFAULTS: NodeConnectionOptions = {
  name: "sqljsonpath-router",
  maxReconnectAttempts: -1,
  reconnectTimeWait: 500,
  timeout: 5000,
  // A server that has vanished is noticed in half a minute, rather than in six.
  pingInterval: 10_000,
  noAsyncTraces: true,
};

/** The client ignores `tls://` and a user in a URL, which would send a password in the clear or not at all. */
function optionsInUrls(servers: string | string[] = []): NodeConnectionOptions {
  const options: NodeConnectionOptions = {};
  const hosts = [servers].flat().map(server => {
    const text = server.includes("://") ? server : `nats://${server}`;
    const url = URL.canParse(text) ? new URL(text) : undefined;
    // The message leaves out the text, which may hold a password.
    if (!url?.host || !/^(nats|tls):$/.test(url.protocol))
      throw new RouterError("A server must be HOST:PORT, nats://HOST:PORT or tls://HOST:PORT");
    const [user, pass] = [url.username, url.password].map(decodeURIComponent);
    if (url.protocol === "tls:") options.tls = {};
    if (user) Object.assign(options, pass ? { user, pass } : { token: user });
    return url.host;
  });
  return hosts.length > 0 ? { ...options, servers: hosts } : options;
}

/** As opposed to a wrong password or certificate. */
function isAway(error: unknown): boolean {
  const { code, cause } = error as { code?: string; cause?: unknown };
  const isNetwork = /^E(CONN|HOST|NET|NOTFOUND|AI_|TIMEDOUT|PIPE|ADDR)/.test(code ?? "");
  return error instanceof TimeoutError || isNetwork || (cause ? isAway(cause) : false);
}

export async function connectTo(given: NodeConnectionOptions = {}, settings: Settings): Promise<Nats> {
  try {
    const inUrls = optionsInUrls(given.servers);
    const defined = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
    const servers = inUrls.servers && { servers: inUrls.servers };
    const connection = await connect({ ...DEFAULTS, ...inUrls, ...defined, ...servers });
    const domain = settings.domain && { domain: settings.domain };
    const manager = await jetstreamManager(connection, { checkAPI: false, ...domain });
    return { connection, manager, settings, inboxPrefix: given.inboxPrefix };
  } catch (error) {
    throw isAway(error) ? error : new RouterError(`Cannot connect to NATS: ${messageOf(error)}`, { cause: error });
  }
}

export async function logChanges(connection: NatsConnection, monitor: Monitor): Promise<void> {
  for await (const status of connection.status()) {
    if (status.type === "disconnect") monitor.log("warn", "Disconnected", { server: status.server });
    else if (status.type === "reconnect") monitor.log("info", "Connected again", { server: status.server });
    else if (status.type === "error")
      monitor.warn(status.error.name, "The server reported an error", { reason: status.error.message });
  }
}
