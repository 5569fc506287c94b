import cluster from "node:cluster";
import { once } from "node:events";
import { chmodSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { temporaryFolder } from "../support/folder.ts";
import { freePort, get, listen } from "../support/http.ts";
import { ROOT, start } from "../support/program.ts";

const PROGRAM = join(import.meta.dirname, "programs/health-worker.js");
const TOKEN = { authorization: "Bearer sesame" };

/** Ports and a temporary folder for one service, whose primary is this test. */
async function service(overrides = {}) {
  const [APP, PROBES, OBSERVER] = await Promise.all([freePort(), freePort(), freePort()]);
  const env = { APP, PROBES, OBSERVER, TMPDIR: temporaryFolder(), ...overrides };
  // A new connection each time, as from Kubernetes.
  const probe = (path, headers = {}) =>
    get(`http://127.0.0.1:${env.PROBES}${path}`, { headers: { connection: "close", ...headers } });
  const workers = async () => JSON.parse((await probe("/healthz"))[1]).workers;

  async function fork(more = {}) {
    cluster.setupPrimary({ exec: PROGRAM, execArgv: [], args: [], silent: true, serialization: "json" });
    const worker = cluster.fork({ ...env, NODE_EXTRA_CA_CERTS: undefined, ...more });
    const exit = once(worker, "exit");
    const kill = () => {
      worker.process.kill("SIGKILL");
      return exit.then(() => {});
    };
    onTestFinished(kill);
    const [booted] = await once(worker, "message");
    const order = (text) => worker.send(text) && once(worker, "message");
    return { ...booted, id: worker.id, order, kill, signal: (name) => worker.process.kill(name) };
  }
  return { env, probe, workers, fork };
}

const eventually = (look) => vi.waitFor(look, 20_000);

describe("workers of node:cluster", () => {
  it("all boot on the same ports, and each answer covers them all", async () => {
    const { env, probe, workers, fork } = await service();
    const first = await fork();
    expect([await probe("/readyz"), await workers()]).toEqual([[200, "ok"], undefined]);
    const second = await fork({ DB: "outage" });
    expect([first.port, second.port]).toEqual([env.PROBES, env.PROBES]);
    expect(first.observer).toBe(`http://127.0.0.1:${env.OBSERVER}/`);
    expect([second.observer === first.observer, (await get(second.observer))[0]]).toEqual([false, 200]);
    const app = async () =>
      (await get(`http://127.0.0.1:${env.APP}`, { headers: { connection: "close" } }))[1];
    expect(new Set([await app(), await app()])).toEqual(new Set([`${first.id}`, `${second.id}`]));

    // One that waits for its first results does not take the others out.
    expect([await probe("/readyz"), await workers()]).toEqual([
      [200, "ok"],
      [
        { id: first.id, level: "ok", counted: true },
        { id: second.id, level: "outage", counted: false },
      ],
    ]);
    await second.order("fail");
    expect(await probe("/readyz")).toEqual([503, "[-]db failed\nreadyz check failed\n"]);
    expect((await probe("/readyz/db", TOKEN))[1]).toContain(`[-]db failed: worker ${second.id}: secret`);
    const codes = ["/livez", "/readyz?exclude=db", "/readyz/none", "/healthz"].map((path) => probe(path));
    expect((await Promise.all(codes)).map(([code]) => code)).toEqual([200, 200, 404, 503]);
    expect((await probe("/healthz"))[1]).not.toContain("secret");
    expect((await probe("/metrics"))[1]).toContain(
      `# TYPE hornbeam_health_check_status gauge\nhornbeam_health_check_status{worker="${first.id}",check="db"} 0\nhornbeam_health_check_status{worker="${second.id}",check="db"} 3\n# HELP`,
    );
    expect((await probe("/metrics"))[1]).toContain(`\nhornbeam_health_status{worker="${second.id}"} 3\n`);
    const infos = JSON.parse((await probe("/infoz", TOKEN))[1]).workers;
    expect(infos).toMatchObject([first, second].map(({ id }) => ({ id, build: { name: "@hornbeam/test" } })));

    await second.order("ok");
    await first.order("drain");
    expect(await probe("/readyz")).toEqual([200, "ok"]);
    await second.order("drain");
    expect(await probe("/readyz")).toEqual([503, "[+]db ok\n[-]lifecycle failed\nreadyz check failed\n"]);
  });

  it("fail live while any is stuck or frozen, and hand the port on when its holder ends", async () => {
    const { env, probe, workers, fork } = await service();
    const holder = await fork();
    const [stuck, last] = await Promise.all([fork(), fork()]);
    last.signal("SIGSTOP");
    await eventually(async () =>
      expect((await probe("/livez", TOKEN))[1]).toContain(`worker ${last.id}: It does not answer`),
    );
    last.signal("SIGCONT");
    await stuck.order("block");
    const isStuck = async () =>
      expect(await probe("/livez", TOKEN)).toEqual([
        503,
        expect.stringMatching(`worker ${stuck.id}: Stuck.*main`),
      ]);
    await eventually(isStuck);
    const asking = { headers: { "hornbeam-health-id": "another service", connection: "close" } };
    const identity = async () =>
      (await fetch(`http://127.0.0.1:${env.PROBES}/healthz`, asking)).headers.get("hornbeam-health-id");
    const known = await identity();
    await holder.kill();
    await eventually(isStuck);
    expect([known, await identity()]).toEqual([expect.any(String), known]);
    await stuck.kill();
    await eventually(async () => expect(await probe("/livez")).toEqual([200, "ok"]));

    const next = await fork();
    const folders = () => readdirSync(env.TMPDIR).filter((name) => name.startsWith("hornbeam-"));
    rmSync(join(env.TMPDIR, folders()[0]), { recursive: true });
    await eventually(async () => expect(await workers()).toMatchObject([{ id: last.id }, { id: next.id }]));
    await last.order("stop");
    await eventually(async () =>
      expect(await workers()).toEqual([{ id: next.id, level: "ok", counted: true }]),
    );
    await next.order("exit");
    await eventually(() => expect(folders()).toEqual([]));
  });

  it("fail their boot if another program has the port", async () => {
    const { fork } = await service({ PROBES: await listen(createServer()) });
    for (const { error } of await Promise.all([fork(), fork()])) expect(error).toContain("EADDRINUSE");
  });

  it("do not use a folder that other users can enter", async () => {
    const { env, fork } = await service();
    const first = await fork();
    const [name] = readdirSync(env.TMPDIR).filter((entry) => entry.startsWith("hornbeam-"));
    await first.kill();
    chmodSync(join(env.TMPDIR, name), 0o777);
    const second = await fork();
    expect([second.port, readdirSync(join(env.TMPDIR, name))]).toEqual([env.PROBES, [`${first.id}`]]);
    await second.order("stop");
  });

  it("share the port in pm2's cluster mode", async () => {
    const { env, workers, probe } = await service();
    // With this file and these variables, pm2 does not look for a newer version of itself.
    writeFileSync(join(env.TMPDIR, "touch"), "1");
    const flags = ["--no-daemon", "--no-autorestart", "--instances", "2"];
    const pm2 = start(
      process.execPath,
      [join(ROOT, "test/node_modules/pm2/bin/pm2"), "start", PROGRAM, ...flags],
      {
        env: {
          ...env,
          PM2_HOME: env.TMPDIR,
          PM2_DISCRETE_MODE: "true",
          PM2_DISABLE_VERSION_CHECK: "true",
          PM2_NO_INTERACTION: "true",
        },
      },
    );
    onTestFinished(() => pm2.child.kill("SIGINT") && pm2.result.then(() => {}));
    await eventually(async () => expect(await workers()).toMatchObject([{ level: "ok" }, { level: "ok" }]));
    expect(JSON.parse((await probe("/infoz", TOKEN))[1]).build).toEqual({ name: "@hornbeam/test" });
  });
});
