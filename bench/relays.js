// Programs that only forward events, with the router's guarantee: each is acknowledged once its copy is stored.
// Usage: node relays.js SERVERS STREAM PREFIX KIND SUBJECTS
import { jetstream } from "@nats-io/jetstream";
import { connect, createInbox, headers } from "@nats-io/transport-node";

const [servers, stream, prefix, kind, subjects] = process.argv.slice(2);
const connection = await connect({ servers: servers.split(","), noAsyncTraces: true });
const client = jetstream(connection, { timeout: 60_000 });
const consumer = await client.consumers.get(stream, "routers");
const subjectOf = ({ seq }) => `${prefix}.${seq % Number(subjects)}`;
const idOf = event => `${event.info.timestampNanos} ${event.seq} ${subjectOf(event)}`;

/** As the client's documentation would have it. */
function usual(event) {
  client.publish(subjectOf(event), event.data, { msgID: idOf(event) }).then(() => event.ack());
}

const [inbox, waiting] = [createInbox(), new Map()];
connection.subscribe(`${inbox}.*`, {
  callback(_, answer) {
    if (answer.json().seq > 0) waiting.get(answer.subject).ack();
    waiting.delete(answer.subject);
  },
});

/** With no promise and no timer for each event. */
function lean(event) {
  const [reply, added] = [`${inbox}.${event.seq}`, headers()];
  added.set("Nats-Msg-Id", idOf(event));
  waiting.set(reply, event);
  connection.publish(subjectOf(event), event.data, { reply, headers: added });
}

await consumer.consume({ max_messages: 1000, expires: 1000, callback: { usual, lean }[kind] });
console.log("Ready");
