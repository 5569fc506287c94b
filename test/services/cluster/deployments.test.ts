// NATS as it is run in production: with TLS, with an operator's accounts, and as several servers.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Kvm } from "@nats-io/kv";
import { connect } from "@nats-io/transport-node";
import { call, Server, Task } from "hornbeam";
import { Cluster } from "hornbeam/cluster";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { double } from "../../runtime/fixtures.js";
import { freePort } from "../../support/http.ts";
import { start } from "../../support/program.ts";
import { logs, rejectionOf, useRuntime } from "../../support/runtime.ts";
import { nats, scratchFolder } from "../servers.ts";
import { certificate, operatorMode } from "./credentials.ts";
import { exposed, Singleton } from "./fixtures.js";
import { ask, on, startNode } from "./support.ts";

const PATIENTLY = { timeout: 60_000, interval: 100 };

/** Work crosses, and a name is taken and found. */
async function expectToWorkWith(node) {
  expect(await Task.async(double, 2, on(node))).toBe(4);
  const holder = await Server.start(Singleton, "leader", on(node));
  expect(await Cluster.whereis("leader")).toBe(holder);
  await Server.stop(holder);
}

describe("a NATS server with TLS", () => {
  useRuntime();

  it("takes nodes that trust it and have a certificate, and the others are told what is wrong", async () => {
    const { certFile, keyFile } = certificate();
    const { url: servers } = await nats({
      config: `tls { cert_file: "${certFile}", key_file: "${keyFile}", ca_file: "${certFile}", verify: true }`,
    });
    for (const given of [undefined, { tls: { caFile: certFile }, timeout: 1000 }]) {
      const { code, message } = await rejectionOf(Cluster.join({ servers, nats: given }));
      expect(`${code}: ${message}`).toMatch(
        /^noconnection: .*nats\.tls: the server's caFile, and a certFile/,
      );
    }
    const options = { servers, nats: { tls: { caFile: certFile, certFile, keyFile } } };
    await Cluster.join({ ...options, expose: exposed });
    await startNode("b", options);
    await expectToWorkWith("b");
  });
});

describe("a NATS server in operator mode", () => {
  useRuntime();

  const SUBJECTS = {
    pub: { allow: ["hornbeam.default.>", "$KV.hornbeam-default.>", "$JS.API.>"] },
    sub: { allow: ["hornbeam.default.>", "_INBOX.>"] },
  };

  it("takes credentials that allow only the documented subjects, as text or as a file", async () => {
    const { config, issue } = operatorMode();
    const { url: servers } = await nats({ config });
    const stranger = await rejectionOf(Cluster.join({ servers, creds: operatorMode().issue() }));
    expect(stranger.message).toContain("refused the credentials");
    await Cluster.join({ servers, creds: issue(SUBJECTS), expose: exposed });
    const path = join(scratchFolder(), "user.creds");
    writeFileSync(path, issue(SUBJECTS));
    await startNode("b", { servers, creds: path });
    await expectToWorkWith("b");
    expect(logs).toEqual([]);
  });

  it.each([
    ["pub", "hornbeam.>"],
    ["sub", "hornbeam.>"],
    ["pub", "$KV.>"],
    ["pub", "$JS.>"],
    ["sub", "_INBOX.>"],
  ])("names the subject when the credentials deny a %s on %s, and keeps nothing", async (action, subject) => {
    const { config, issue } = operatorMode();
    const { url: servers } = await nats({ config });
    const denied = Cluster.join({ servers, node: "a", creds: issue({ [action]: { deny: [subject] } }) });
    const { code, message } = await rejectionOf(denied);
    expect([code, Cluster.node(), logs]).toEqual(["start_failed", undefined, []]);
    expect(message.split("Permissions Violation")[1]).toContain(`"${subject.slice(0, -1)}`);
    await Cluster.join({ servers, node: "a", creds: issue() });
    expect(Cluster.node()).toBe("a");
  });

  it("logs a subject that turns out to be denied only once another node is there", async () => {
    const { config, issue } = operatorMode();
    const { url: servers } = await nats({ config });
    await Cluster.join({ servers, creds: issue({ pub: { deny: ["hornbeam.default.to.*"] } }) });
    const other = start(process.execPath, [
      "test/services/cluster/node.js",
      JSON.stringify({ servers, creds: issue() }),
    ]);
    await other.printed(/joined/);
    other.child.stdin.end();
    await other.result;
    await vi.waitFor(
      () => expect(logs).toMatchObject([{ message: expect.stringContaining("Permissions Violation") }]),
      PATIENTLY,
    );
  });
});

describe("three NATS servers with a replicated bucket", () => {
  useRuntime();

  it("carry a cluster between them, and on through the loss of the bucket's leader", async () => {
    const ports = [await freePort(), await freePort(), await freePort()];
    const routes = ports.map((port) => `"nats://127.0.0.1:${port}"`);
    const servers = [];
    for (const [n, port] of ports.entries()) {
      const cluster = `cluster { name: test, listen: "127.0.0.1:${port}", routes: [${routes}] }`;
      servers.push(await nats({ config: `server_name: s${n}\n${cluster}` }));
    }
    const admin = await connect({ servers: servers.map(({ url }) => url) });
    onTestFinished(() => admin.close());
    const create = () => new Kvm(admin).create("hornbeam-default", { replicas: 3, history: 1 });
    const bucket = await vi.waitFor(create, PATIENTLY);
    const leader = servers[(await bucket.status()).streamInfo.cluster.leader.at(-1)];
    const other = servers.find((server) => server !== leader);

    // Each node is given one server, and learns of the others from it. The timeout outlasts an election.
    await Cluster.join({ servers: other.url, silenceTimeout: 60_000, expose: exposed });
    await startNode("b", { servers: leader.url, silenceTimeout: 60_000 });
    await expectToWorkWith("b");
    const holder = await Server.start(Singleton, "kept", on("b"));

    await leader.stop("SIGKILL");
    await vi.waitFor(() => call(holder, "where", undefined, { timeout: 500 }), PATIENTLY);
    await vi.waitFor(async () => expect(await Cluster.whereis("kept")).toBe(holder), PATIENTLY);
    await vi.waitFor(() => Server.start(Singleton, "new"), PATIENTLY);
    expect([await ask("b", "whereis", "kept"), await call(holder, "where")]).toEqual([holder, "b"]);
  });
});
