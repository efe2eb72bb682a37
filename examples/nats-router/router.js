// Routes each event on events.> to routed.<id>, for every rule that it matches. Start as many as needed: they share
// one JetStream consumer. Usage: node router.js [server] [routes.json]
import { readFileSync } from "node:fs";
import { AckPolicy, connect, nanos } from "nats";
import { RuleSet } from "sqljsonpath";
import { overJson, RecordError } from "sqljsonpath/records";

const [servers = "127.0.0.1:4222", routes = new URL("routes.json", import.meta.url)] = process.argv.slice(2);

const rules = new RuleSet({ onError: (error, id) => console.error(`Rule ${id}: ${error.reason}`) });
for (const [id, path] of Object.entries(JSON.parse(readFileSync(routes, "utf8")))) rules.add(id, path);
const { match } = overJson(rules);

const connection = await connect({ servers });
const manager = await connection.jetstreamManager();
await manager.streams.add({ name: "EVENTS", subjects: ["events.>"] });
await manager.streams.add({ name: "ROUTED", subjects: ["routed.>", "unreadable"] });
await manager.consumers.add("EVENTS", {
  durable_name: "routers",
  ack_policy: AckPolicy.Explicit,
  ack_wait: nanos(3000),
});

const jetstream = connection.jetstream();
const consumer = await jetstream.consumers.get("EVENTS", "routers");
const messages = await consumer.consume({ max_messages: 50 });
console.log("ready");

function subjectsFor(message) {
  try {
    return match(message.data).map(id => `routed.${id}`);
  } catch (error) {
    if (error instanceof RecordError) return ["unreadable"];
    throw error;
  }
}

for await (const message of messages) {
  // If this process dies before the acknowledgement, another gets the event, and the id makes a repeat harmless.
  const publish = subject => jetstream.publish(subject, message.data, { msgID: `${message.seq} ${subject}` });
  await Promise.all(subjectsFor(message).map(publish));
  message.ack();
}
