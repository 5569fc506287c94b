import grpc from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import { protoPath } from "grpc-health-check";
import { addGrpcHealth, checks, Health, verdict } from "hornbeam/health";
import { describe, expect, it, onTestFinished } from "vitest";
import { channel, useRuntime } from "../support/runtime.ts";

const start = (all, options) => Health.start({ name: "health", checks: all, ...options });

describe("gRPC health", () => {
  useRuntime();

  it("gives the real client the right answers from Check and Watch", async () => {
    await start({ a: {} });
    const server = new grpc.Server();
    addGrpcHealth(server, "health");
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
    const watch = (service) => {
      const statuses = channel();
      client
        .Watch({ service })
        .on("data", ({ status }) => statuses.put(status))
        .on("error", () => {});
      return statuses;
    };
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
});
