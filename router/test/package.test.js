// Follows the README in an empty project, with the packed packages.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { jetstream } from "@nats-io/jetstream";
import { connect } from "@nats-io/transport-node";
import { expect } from "chai";
import { packedProject, ROOT, run } from "../../integration/support.js";
import { cleanUp, freePorts, launch, until } from "./servers.js";

const PAGE = readFileSync(join(ROOT, "router/README.md"), "utf8");
const blockAfter = text => /```\w+\n([^]*?)```/.exec(PAGE.slice(PAGE.indexOf(text)))[1];

describe("the packed router", () => {
  it("adds nothing to the library's install, and does what its page says", async () => {
    const { folder, file } = packedProject();
    expect(readdirSync(file("node_modules"))).not.to.include("@nats-io");
    expect(readdirSync(file("node_modules/sqljsonpath"))).not.to.include("router");
    const tarball = run("npm", ["pack", "--silent", "--pack-destination", folder], join(ROOT, "router"));
    run("npm", ["install", `./${tarball.trim().split("\n").at(-1)}`], folder);

    const [port] = await freePorts(1);
    const env = { ...process.env, NATS_URL: `127.0.0.1:${port}` };
    // Without npx in between, ending the shell ends the program.
    const shell = line =>
      launch("sh", ["-c", `exec ${line.replace(/^npx /, "node_modules/.bin/")}`], { cwd: folder, env });
    const outputOf = child => child.ended.then(() => child.output);
    expect(tarball).to.include(`router-${(await outputOf(shell("npx sqljsonpath-router --version"))).trim()}.tgz`);
    const [server, routing] = blockAfter("Start a local server").trim().split("\n");
    shell(server.replace(/&$/, `-p ${port}`));
    const router = shell(routing);
    await until(() => router.output.includes('"Ready"'));
    for (const [, line, output] of blockAfter("Put one from").matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm))
      expect(await outputOf(shell(line))).to.equal(output);

    const [, event, subject, destination] = /publish `(.*)` to `(.*?)`.* arrives on `(.*)`/.exec(PAGE);
    const connection = await connect({ servers: env.NATS_URL });
    const copies = connection.subscribe(destination, { max: 1, timeout: 30_000 });
    await jetstream(connection).publish(subject, event);
    for await (const copy of copies) expect(copy.string()).to.equal(event);
    await connection.close();

    const types = ["--types", "node", "--typeRoots", join(ROOT, "node_modules/@types"), "--skipLibCheck"];
    const source = file("embedded.ts", blockAfter("## In your own program"));
    run(join(ROOT, "node_modules/.bin/tsc"), ["--strict", "--module", "nodenext", ...types, source], folder);
    expect(await outputOf(shell("node embedded.js"))).to.match(/ok: true[^]*"Stopped"/);
  });

  after(cleanUp);
});
