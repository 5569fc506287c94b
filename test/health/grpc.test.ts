import grpc from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import { protoPath } from "grpc-health-check";
import { addGrpcHealth, checks, Health, verdict } from "hornbeam/health";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { channel, useRuntime } from "../support/runtime.ts";

const start = (all, options) => Health.start({ name: "health", checks: all, ...options });

async function connect(options, server = new grpc.Server()) {
  addGrpcHealth(server, "health", options);
  const port = await new Promise((resolve) =>
    server.bindAsync("127.0.0.1:0", grpc.ServerCredentials.createInsecure(), (_, bound) => resolve(bound)),
  );
  const { Health: Client } = grpc.loadPackageDefinition(loadSync(protoPath, { enums: String })).grpc.health
    .v1;
  const client = new Client(`127.0.0.1:${port}`, grpc.credentials.createInsecure(), {
    "grpc.enable_http_proxy": 0,
  });
  onTestFinished(() => client.close() ?? server.forceShutdown());

  const check = (service) =>
    new Promise((resolve) =>
      client.Check({ service }, (error, answer) => resolve(error?.code ?? answer.status)),
    );
  const list = () =>
    new Promise((resolve) => client.List({}, (error, answer) => resolve(error?.code ?? answer.statuses)));
  const watch = (service) => {
    const statuses = channel();
    client
      .Watch({ service })
      .on("data", ({ status }) => statuses.put(status))
      .on("end", () => statuses.put("end"))
      .on("error", ({ code }) => statuses.put(code));
    return statuses;
  };
  return { server, port, check, list, watch };
}

describe("gRPC health", () => {
  useRuntime();

  it("gives the real client the right answers from Check and Watch", async () => {
    await start({ a: {} });
    const { port, check, watch } = await connect();
    const [ready, unknown] = [watch(""), watch("é".repeat(100))];
    expect(await Promise.all(["", "live", "nothing"].map(check))).toEqual([
      "NOT_SERVING",
      "SERVING",
      grpc.status.NOT_FOUND,
    ]);
    expect([await ready.next(), await unknown.next()]).toEqual(["NOT_SERVING", "SERVICE_UNKNOWN"]);
    await Health.set("health", "a", verdict("ok"));
    expect(await ready.next()).toBe("SERVING");

    const ours = Object.fromEntries(
      ["ready", "nothing"].map((service) => [service, checks.grpc(`http://127.0.0.1:${port}`, { service })]),
    );
    const watcher = await Health.start({ checks: ours });
    expect((await Health.refresh(watcher)).checks).toMatchObject({
      ready: { status: "ok" },
      nothing: { message: "It answered with gRPC status 5" },
    });
    await Health.stop("health");
    expect([await ready.next(), await unknown.next()]).toEqual(["NOT_SERVING", "NOT_SERVING"]);
    expect((await Health.refresh(watcher)).checks.ready.message).toBe("It is not serving");
  });

  it("lists every probe, running the on-request checks once, up to the protocol's limit", async () => {
    const run = vi.fn(() => false);
    const long = "é".repeat(100);
    const probes = { [long]: { include: [] }, ready: {} };
    await start({ a: { run, every: "request", initial: "ok", ttl: 600_000 } }, { probes });
    const { list } = await connect();
    const [up, down] = [{ status: "SERVING" }, { status: "NOT_SERVING" }];
    expect(await list()).toEqual({ "": down, live: up, ready: down, startup: up, [long]: up });
    expect(run).toHaveBeenCalledOnce();
    await Health.stop("health");
    expect(await list()).toEqual({ "": down, live: down, ready: down, startup: down });
    const many = (length) => ({
      probes: Object.fromEntries(Array.from({ length }, (_, n) => [`p${n}`, {}])),
    });
    await start({}, many(96));
    expect(Object.keys(await list())).toHaveLength(100);
    await Health.stop("health");
    await start({}, many(97));
    expect(await list()).toBe(grpc.status.RESOURCE_EXHAUSTED);
  });

  it.each(["after", "before"])(
    "ends each Watch at a tryShutdown that was bound %s it was added",
    async (when) => {
      await start({});
      const server = new grpc.Server();
      const early = server.tryShutdown.bind(server);
      const { watch } = await connect(undefined, server);
      const [ready, unknown] = [watch(""), watch("nothing")];
      expect([await ready.next(), await unknown.next()]).toEqual(["SERVING", "SERVICE_UNKNOWN"]);
      expect(
        await new Promise(when === "before" ? early : (done) => server.tryShutdown(done)),
      ).toBeUndefined();
      for (const statuses of [ready, unknown]) expect(await statuses.take(2)).toEqual(["NOT_SERVING", "end"]);
    },
  );

  it("ends a Watch that is still waiting for a check", async () => {
    const runs = channel();
    await start({ a: { run: () => new Promise(runs.put), every: "request", timeout: 600_000 } });
    const { server, watch } = await connect({ maxWait: 600_000 });
    const ready = watch("");
    await runs.next();
    await new Promise((done) => server.tryShutdown(done));
    expect(await ready.take(2)).toEqual(["NOT_SERVING", "end"]);
  });
});
