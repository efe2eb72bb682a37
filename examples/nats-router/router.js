// Routes each event on events.> to routed.<id>, for every rule that it matches. Start as many as needed: they share
// one JetStream consumer. Usage: node router.js [server] [routes.json]
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { AckPolicy, jetstream, JetStreamApiCodes, JetStreamApiError, jetstreamManager } from "@nats-io/jetstream";
import { connect, headers, nanos, TimeoutError } from "@nats-io/transport-node";
import { RuleSet } from "sqljsonpath";
import { overJson, RecordError } from "sqljsonpath/records";

const [servers = "127.0.0.1:4222", routes = new URL("routes.json", import.meta.url)] = process.argv.slice(2);

const STREAMS = { EVENTS: ["events.>"], ROUTED: ["routed.>", "unreadable"], DEAD_LETTERS: ["dead-letter"] };
const RETRY_MS = 1000;
const MAX_TRIES = 10;

/** An id that is no valid subject is percent-encoded, so `large orders` goes to `routed.large%20orders`. */
function subjectOf(id) {
  const isValid = id.split(".").every(token => /^[^\s\p{Cc}*>]+$/u.test(token));
  return `routed.${isValid ? id : encodeURIComponent(id).replaceAll(".", "%2E").replaceAll("*", "%2A")}`;
}

let ruleErrors = [];
const rules = new RuleSet({ onError: (error, subject) => ruleErrors.push(`${subject}: ${error.reason}`) });
for (const [id, path] of Object.entries(JSON.parse(readFileSync(routes, "utf8")))) {
  const subject = subjectOf(id);
  const [error] = rules.check(path).errors;
  if (error) throw new Error(`Rule "${id}": ${error.message}`);
  if (id === "" || subject.length > 1000 || rules.has(subject))
    throw new Error(`Rule "${id}" can have no subject of its own`);
  rules.add(subject, path);
}
const { match } = overJson(rules);

const connection = await connect({
  servers,
  waitOnFirstConnect: true,
  maxReconnectAttempts: -1,
  reconnectTimeWait: RETRY_MS,
});
const client = jetstream(connection);

/** What exists already is left alone, since an operator may have changed its limits. */
async function ensure(find, create) {
  try {
    await find();
  } catch (error) {
    if (![JetStreamApiCodes.StreamNotFound, JetStreamApiCodes.ConsumerNotFound].includes(error.code)) throw error;
    await create();
  }
}

async function setUp() {
  const { streams, consumers } = await jetstreamManager(connection);
  for (const [name, subjects] of Object.entries(STREAMS))
    await ensure(
      () => streams.info(name),
      () => streams.add({ name, subjects }),
    );
  const config = { durable_name: "routers", ack_policy: AckPolicy.Explicit, ack_wait: nanos(3000) };
  await ensure(
    () => consumers.info("EVENTS", "routers"),
    () => consumers.add("EVENTS", config),
  );
  return client.consumers.get("EVENTS", "routers");
}

function ownHeaders(message) {
  try {
    return message.headers ?? [];
  } catch (error) {
    // The server takes names, such as `My Header`, that this client cannot read.
    console.error(`Event ${message.seq} goes on without its headers: ${error.message}`);
    return [];
  }
}

/** The event's own headers and these. Those that start with `Nats-` were meant for the first stream alone. */
function headersOf(message, added) {
  const result = headers();
  for (const [name, values] of ownHeaders(message)) {
    if (!/^nats-/i.test(name)) for (const value of values) result.append(name, value);
  }
  for (const [name, value] of Object.entries(added)) result.set(name, value);
  return result;
}

/** An event near the size limit has no room for more headers. It is better repeated than lost. */
function firstThatFits(message, choices) {
  for (const added of choices) {
    const result = headersOf(message, added);
    if (result.encode().length + message.data.length <= connection.info.max_payload) return result;
  }
}

const isAway = error => error instanceof TimeoutError;

/** Gives the reason if the event is refused for good, or has been too often. Throws if a later try may work. */
async function publish(subject, message, added) {
  // The id makes a repeat harmless. Sequence numbers start again in a new stream, so the time is part of it.
  const id = { "Nats-Msg-Id": `${message.info.timestampNanos} ${message.seq} ${subject}` };
  const fitting = firstThatFits(message, [{ ...id, ...added }, id, {}]);
  if (!fitting && message.data.length > connection.info.max_payload) return "The event is larger than max_payload";
  try {
    await client.publish(subject, message.data, { headers: fitting });
  } catch (error) {
    const isFinal = error instanceof JetStreamApiError && error.status === 400;
    if (isFinal || (message.info.deliveryCount >= MAX_TRIES && !isAway(error))) return error.message;
    throw error;
  }
}

function subjectsFor(message) {
  try {
    return match(message.data);
  } catch (error) {
    if (error instanceof RecordError) return ["unreadable"];
    throw error;
  }
}

async function route(message) {
  const problems = (ruleErrors = []);
  const subjects = subjectsFor(message);
  const refusals = await Promise.all(subjects.map(subject => publish(subject, message)));
  refusals.forEach((reason, i) => reason && problems.push(`${subjects[i]}: ${reason}`));
  if (problems.length > 0) {
    const reason = problems.join("; ").slice(0, 1000);
    const refusal = await publish("dead-letter", message, {
      "Router-Error": reason,
      "Router-Subject": message.subject,
    });
    console.error(
      `Event ${message.seq} could not be routed (${reason})${refusal ? `, and is only in EVENTS (${refusal})` : ""}`,
    );
  }
  // If this process dies before the acknowledgement, another gets the event.
  message.ack();
}

/** An event that fails comes back later, and does not hold up those behind it. */
async function tryToRoute(message) {
  try {
    await route(message);
    return true;
  } catch (error) {
    if (isAway(error)) throw error;
    console.error(`Event ${message.seq} will be tried again: ${error.message}`);
    message.nak(RETRY_MS);
    return false;
  }
}

let isStopping = false;
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => (isStopping = true));

while (!isStopping && !connection.isClosed()) {
  try {
    let consumer = await setUp();
    console.log("ready");
    while (!isStopping) {
      const batch = await consumer.fetch({ max_messages: 50, expires: 1000 });
      let isWell = true;
      for await (const message of batch) isWell = (await tryToRoute(message)) && isWell;
      // A stream or the consumer may have been deleted.
      if (!isWell || batch.getReceived() === 0) consumer = await setUp();
    }
  } catch (error) {
    console.error(`Trying again after: ${error.message}`);
    await sleep(RETRY_MS);
  }
}

// The last acknowledgements are sent, unless the server is away.
await Promise.race([connection.flush().catch(() => {}), sleep(RETRY_MS)]);
await connection.close();
process.exit(isStopping ? 0 : 1);
