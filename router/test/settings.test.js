import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { jwtAuthenticator, nanos, nkeyAuthenticator, nkeys } from "@nats-io/transport-node";
import { expect } from "chai";
import { startRouter } from "sqljsonpath-router";
import { freePorts, kill, scratchFolder, until } from "./servers.js";
import { command, fileWith, ORDER, RULES, worldOf } from "./support.js";

async function expectRefusal(running, message) {
  const { status, output } = await running;
  expect(output).to.match(message);
  expect(status).to.equal(1);
}

describe("the settings", () => {
  it("name the subjects, streams and bucket, and limit new streams", async () => {
    const world = await worldOf(1, { jetstream: "domain: hub" });
    await world.command("put", "orders", RULES.orders, "--bucket=mine", "--domain=hub");
    await world.startRouter(
      ...[
        "--bucket=mine",
        "--domain=hub",
        "--subjects=in.a,in.b.*",
        "--routed-prefix=out.ok",
        "--unreadable-subject=out.bad",
      ],
      ...["--dead-letter-subject=out.dead", "--events-stream=IN", "--routed-stream=OUT", "--dead-letter-stream=DEAD"],
      ...[
        "--consumer=ours",
        "--replicas=1",
        "--max-bytes=2MB",
        "--max-age=1d",
        "--duplicate-window=10m",
        "--ack-wait=5s",
      ],
    );
    await world.publish(ORDER, {}, "in.b.c");
    await world.publish("?", {}, "in.a");
    await until(async () => (await world.count("IN")) === 0);
    expect((await world.messages("OUT")).map(({ subject }) => subject)).to.eql(["out.ok.orders", "out.bad"]);
    const limits = { max_bytes: 2 ** 21, discard: "new", duplicate_window: nanos(600_000) };
    const configOf = async name => (await world.manager.streams.info(name)).config;
    expect(await configOf("IN")).to.include({ ...limits, retention: "workqueue", max_age: 0 });
    expect(await configOf("DEAD")).to.deep.include({ ...limits, subjects: ["out.dead"], max_age: nanos(86_400_000) });
    expect((await world.manager.consumers.info("IN", "ours")).config.ack_wait).to.equal(nanos(5000));
  });

  for (const [args, message] of [
    [["--max-age=7"], /--max-age must be a time/],
    [["--max-age=30s", "--duplicate-window=2m"], /--duplicate-window must not be longer than --max-age/],
    [["--max-bytes=lots"], /--max-bytes must be a size/],
    [["--max-in-flight=0"], /--max-in-flight must be a whole number from 1 up/],
    [["--routed-prefix=a.*"], /--routed-prefix must be a subject without wildcards/],
    [["--subjects=a.>.b"], /--subjects must be subjects/],
    [["--subjects=*.orders"], /The subjects \*.orders and routed.> overlap/],
    [["--dead-letter-subject=routed.dead"], /overlap/],
    [["--routed-stream=EVENTS"], /different names/],
    [["--bucket=a", "--bucket=b"], /--bucket is given twice/],
    [["--severs=x"], /Unknown option '--severs'/],
    [["--creds=absent.creds"], /--creds: ENOENT/],
    [["--server=http://user:secret@x"], /"reason":"Cannot connect to NATS: A server must be HOST:PORT, [^@]*$/],
    [["route"], /There is no command "route"/],
    [["put", "id"], /Too few arguments for put/],
    [["check", "$.a", "==", "1"], /Too many arguments for check/],
  ])
    it(`refuse ${args.join(" ")}`, () => expectRefusal(command(args), message));

  it("are refused if the server cannot meet them, or events could be lost or loop", async () => {
    const world = await worldOf(1);
    await expectRefusal(world.command("--replicas=3"), /cannot be made: replicas > 1 not supported/);
    await expectRefusal(world.command("--rules=absent.json"), /absent.json: ENOENT/);
    await expectRefusal(world.command("--rules", fileWith("[]")), /Expected one object/);
    await world.manager.streams.add({ name: "ALL", subjects: ["a.>", "routed.x"] });
    await expectRefusal(world.command("--events-stream=ALL"), /routed.x and routed.> overlap/);
    await world.manager.streams.add({ name: "EVENTS", subjects: ["events.>"] });
    await world.manager.consumers.add("EVENTS", { durable_name: "all", ack_policy: "all" });
    await expectRefusal(world.command("--consumer=all"), /does not ask for explicit acknowledgements/);
    await world.manager.consumers.add("EVENTS", { durable_name: "few", ack_policy: "explicit", max_deliver: 5 });
    await expectRefusal(world.command("--consumer=few"), /has a max_deliver/);
  });
});

describe("the connection", () => {
  async function expectRouting(world, ...args) {
    const router = await world.startRouter("--rules", fileWith(RULES), ...args);
    await world.publish(ORDER);
    expect(await world.subjects()).to.eql(["routed.orders"]);
    return router;
  }

  it("takes a password from flags, the environment or a URL, and never prints it", async () => {
    const world = await worldOf(1, {
      config: 'authorization { user: a, password: "s@cret" }',
      client: { user: "a", pass: "s@cret" },
    });
    expect((await expectRouting(world, "--user=a", "--password=s@cret")).output).not.to.include("cret");
    const env = { NATS_URL: world.urls[0], NATS_USER: "a", NATS_PASSWORD: "s@cret" };
    expect(await command(["put", "a", "$"], env)).to.include({ status: 0 });
    expect(await command(["list", "-s", `nats://a:s%40cret@${world.urls[0]}`])).to.include({ status: 0 });
    await expectRefusal(command([], { ...env, NATS_PASSWORD: "wrong" }), /Authorization Violation/);
  });

  it("takes a token", async () => {
    await expectRouting(
      await worldOf(1, { config: "authorization { token: t }", client: { token: "t" } }),
      "--token=t",
    );
  });

  const seedOf = pair => Buffer.from(pair.getSeed()).toString();

  it("takes an NKey", async () => {
    const user = nkeys.createUser();
    const world = await worldOf(1, {
      config: `authorization { users: [{ nkey: ${user.getPublicKey()} }] }`,
      client: { authenticator: nkeyAuthenticator(user.getSeed()) },
    });
    await expectRouting(world, "--nkey", fileWith(`${seedOf(user)}\n`));
  });

  it("takes a credentials file", async () => {
    const [operator, system, account, user] = ["Operator", "Account", "Account", "User"].map(kind =>
      nkeys[`create${kind}`](),
    );
    const encode = json => Buffer.from(JSON.stringify(json)).toString("base64url");
    function jwt(issuer, subject, nats) {
      const claims = { iss: issuer.getPublicKey(), sub: subject.getPublicKey(), nats: { ...nats, version: 2 } };
      const signed = `${encode({ typ: "JWT", alg: "ed25519-nkey" })}.${encode(claims)}`;
      return `${signed}.${Buffer.from(issuer.sign(Buffer.from(signed))).toString("base64url")}`;
    }
    const limits = { subs: -1, data: -1, payload: -1 };
    const preload = (pair, more) =>
      `${pair.getPublicKey()}: "${jwt(operator, pair, { type: "account", limits: { ...limits, conn: -1, ...more } })}"`;
    const userJwt = jwt(account, user, { type: "user", ...limits });
    const world = await worldOf(1, {
      config: `operator: "${jwt(operator, operator, { type: "operator" })}"
        system_account: ${system.getPublicKey()}
        resolver: MEMORY
        resolver_preload { ${preload(system)}, ${preload(account, { mem_storage: -1, disk_storage: -1 })} }`,
      client: { authenticator: jwtAuthenticator(userJwt, user.getSeed()) },
    });
    const block = (name, text) => `-----BEGIN ${name}-----\r\n${text}\r\n------END ${name}------`;
    const creds = `${block("NATS USER JWT", userJwt)}\r\n\r\n${block("USER NKEY SEED", seedOf(user))}`;
    await expectRouting(world, "--creds", fileWith(creds));
  });

  it("takes certificates, and refuses a server that it cannot trust", async () => {
    const [cert, key] = ["cert.pem", "key.pem"].map(name => join(scratchFolder(), name));
    const request =
      "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=DNS:localhost,IP:127.0.0.1";
    execFileSync("openssl", [...request.split(" "), "-keyout", key, "-out", cert], { stdio: "pipe" });
    const world = await worldOf(1, {
      config: `tls { cert_file: "${cert}", key_file: "${key}", ca_file: "${cert}", verify: true }`,
      client: { tls: { caFile: cert, certFile: cert, keyFile: key } },
    });
    await expectRouting(world, "--tlsca", cert, "--tlscert", cert, "--tlskey", key);
    await expectRefusal(world.command(), /self.signed certificate/);
  });

  it("does not fall back to plain text from tls://", async () => {
    const { urls } = await worldOf(1);
    await expectRefusal(command(["--server", `tls://${urls[0]}`]), /tls/);
  });

  it("waits for a server that is away, says so, and can be stopped meanwhile", async () => {
    const world = await worldOf(1);
    await kill(world.servers[0].process);
    const [stopped, router] = [world.launchRouter(), world.launchRouter("--rules", fileWith(RULES))];
    await stopped.said(/^Waiting: Cannot connect/);
    expect(await kill(stopped, "SIGINT")).to.eql([0, null]);
    expect((await router.get("/health")).status).to.equal(503);
    await world.servers[0].start();
    await router.said(/^Ready/);
  });

  it("uses the servers that answer", async () => {
    await expectRouting(await worldOf(1), "--server", `127.0.0.1:${await freePorts(1)}`);
  });

  it("serves health and counters on loopback", async () => {
    const router = await expectRouting(await worldOf(1));
    expect(await router.said(/^Serving/)).to.include({ address: "127.0.0.1" });
    expect(await (await router.get("/health")).json()).to.eql({ ok: true, reasons: [] });
    const metrics = await (await router.get("/metrics")).text();
    expect(metrics).to.include("# TYPE sqljsonpath_router_copies_total counter\nsqljsonpath_router_copies_total 1\n");
    expect((await router.get("/")).status).to.equal(404);
  });
});

describe("startRouter", () => {
  it("routes, logs to the caller, and stops", async () => {
    const [world, said] = [await worldOf(1), []];
    const router = await startRouter({
      nats: { servers: world.urls },
      rules: fileWith(RULES),
      maxAge: 60_000,
      log: ({ msg }) => said.push(msg),
    });
    for (const event of [ORDER, "{}"]) await world.publish(event);
    expect(await world.subjects()).to.eql(["routed.orders"]);
    expect(router.metrics()).to.include({ events_total: 2, copies_total: 1, unmatched_total: 1, rules: 3, healthy: 1 });
    await Promise.all([router.stop(), router.stop(), router.closed]);
    expect([said.slice(-2), router.health().ok]).to.eql([["Ready", "Stopped"], false]);
  });

  it("refuses an unknown option", async () => {
    expect((await startRouter({ servers: "x" }).catch(error => error)).message).to.match(/no option "servers"/);
  });

  it("gives up waiting when its signal is aborted", async () => {
    const options = {
      nats: { servers: `127.0.0.1:${await freePorts(1)}` },
      log() {},
      signal: AbortSignal.timeout(300),
    };
    expect(await startRouter(options).catch(error => error)).to.have.property("name", "TimeoutError");
  });
});
