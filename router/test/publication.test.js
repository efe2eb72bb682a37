// The answers here are those of a nats-server 2.10.27 cluster. Other releases do not give them.
import { expect } from "chai";
import { Publication } from "../dist/publication.js";

const FULL = { stream: "S", seq: 0, error: { code: 503, err_code: 10077, description: "maximum messages exceeded" } };
const REMEMBERED = { stream: "S", seq: 0, duplicate: true };
const STORED = { stream: "S", seq: 7 };
const SILENCE = { error: { code: 408, description: "no stream answers in time" } };

/** Tries until the answers are used up, and gives whether each try was stored, and the ids that were sent. */
async function tryWith(...answers) {
  const [publication, outcomes, ids] = [new Publication("a", "id", { data: Buffer.from("{}"), headers: "" }), [], []];
  const publish = async (_subject, _data, headers) => (ids.push(/Id: (.*)/.exec(headers)[1]), answers.shift());
  while (answers.length > 0) outcomes.push(!(await publication.try({ maxPayload: 1000, publish })).error);
  return [outcomes, ids];
}

describe("a publication that is called a duplicate of message 0", () => {
  it("takes a new id if the last one was refused", async () => {
    expect(await tryWith(FULL, REMEMBERED, STORED)).to.eql([
      [false, true],
      ["id", "id", "id #1"],
    ]);
  });

  it("keeps its id, and is not taken as stored, while an earlier try may still arrive", async () => {
    expect(await tryWith(FULL, SILENCE, REMEMBERED, { ...STORED, duplicate: true })).to.eql([
      [false, false, false, true],
      Array(4).fill("id"),
    ]);
  });
});
