// Sends the copies among the dead letters to their destinations, and deletes each letter whose copy is stored.
import type { MsgRequest, StoredMsg } from "@nats-io/jetstream";
import type { Nats } from "../connection.js";
import { copyId, DESTINATION, EVENT_ID } from "../delivery.js";
import { RouterError } from "../errors.js";
import { ownHeaders } from "../headers.js";
import { routedSubjects, type Settings } from "../options.js";
import { Publication } from "../publication.js";
import { Publisher } from "../publisher.js";
import { isSubject, overlap } from "../subjects.js";

const PARALLEL_LETTERS = 20;

export async function resend(_: readonly string[], settings: Settings, connect: () => Promise<Nats>): Promise<void> {
  const nats = await connect();
  const [{ streams }, publisher] = [nats.manager, new Publisher(nats)];
  const [stream] = await streams.names(settings.deadLetterSubject).next();
  if (!stream) throw new RouterError(`No stream takes ${settings.deadLetterSubject}`);
  const counts = { sent: 0, refused: 0, others: 0 };
  const reasons = new Map<string, string>();
  /** The subjects for which no stream answers. Each further try could take a whole timeout. */
  const silent = new Set<string>();

  async function send({ seq, timestamp, header, data }: StoredMsg): Promise<keyof typeof counts> {
    const subject = header.get(DESTINATION);
    // Whoever can publish a dead letter must not borrow this command's rights to any other subject.
    if (!isSubject(subject) || !routedSubjects(settings).some(ours => overlap(ours, subject))) return "others";
    if (silent.has(subject)) return "refused";
    // Letters that had no room for their event's id must not pass for repeats of each other.
    const id = copyId(header.get(EVENT_ID) || `${timestamp} ${seq}`, subject);
    const ack = await new Publication(subject, id, { data, headers: ownHeaders(header) }).wasRefused().try(publisher);
    if (!ack.error) return streams.deleteMessage(stream!, seq, false).then(() => "sent");
    reasons.set(subject, ack.error.description);
    if (!ack.stream && ack.error.code !== 400) silent.add(subject);
    return "refused";
  }

  const { last_seq } = (await streams.info(stream)).state;
  const page: StoredMsg[] = [];
  for (let seq = 1; seq <= last_seq;) {
    const letter = await streams.getMessage(stream, { seq, next_by_subj: settings.deadLetterSubject } as MsgRequest);
    if (letter) page.push(letter);
    seq = (letter?.seq ?? last_seq) + 1;
    if (page.length === PARALLEL_LETTERS || seq > last_seq)
      for (const outcome of await Promise.all(page.splice(0).map(send))) counts[outcome]++;
  }
  for (const [subject, reason] of reasons) console.error(`${subject}: ${reason}`);
  console.log(
    `Sent ${counts.sent}. Left ${counts.refused} that were refused again, and ${counts.others} with no destination`,
  );
  if (counts.refused > 0) process.exitCode = 1;
}
