import { Agent, get as httpGet } from "node:http";
import { expect, it, onTestFinished, vi } from "vitest";
import { get } from "../support/http.ts";
import { startTypeScript } from "../support/program.ts";

it("the production service drains on SIGTERM under load: readiness first, liveness never, and no request lost", async () => {
  const service = startTypeScript("examples/production-service.ts", ["0", "0", "1500"]);
  onTestFinished(() => void service.child.kill("SIGKILL"));
  const [, port, probePort] = await service.printed(/port (\d+), .* port (\d+)\n/);
  const probe = (path) =>
    get(`http://127.0.0.1:${probePort}${path}`).then(
      ([code]) => code,
      () => "closed",
    );
  await vi.waitFor(async () => expect(await probe("/readyz")).toBe(200), 20_000);

  const agent = new Agent({ keepAlive: true });
  const request = () =>
    new Promise((resolve) => {
      const sent = httpGet({ host: "127.0.0.1", port, agent }, (response) =>
        response.toArray().then(
          (body) => resolve(`${response.statusCode} ${String(body).length}`),
          (error) => resolve(error.code),
        ),
      ).on("error", (error) => resolve(sent.reusedSocket ? error.code : "not accepted"));
    });
  const answers = [];
  const client = async () => {
    while (answers.length < 100_000 && answers[answers.push(await request()) - 1] === "200 32");
  };
  const clients = Promise.all(Array.from({ length: 8 }, client));
  await vi.waitUntil(() => answers.length > 50, 20_000);

  service.child.kill("SIGTERM");
  await vi.waitFor(async () => expect(await probe("/readyz")).toBe(503), 20_000);
  const whenUnready = answers.length;
  const liveness = new Set();
  while (!liveness.has("closed")) liveness.add(await probe("/livez"));
  await clients;

  expect([...liveness]).toEqual([200, "closed"]);
  expect(answers.length - whenUnready).toBeGreaterThan(16);
  // Each client ends on a connection that was never accepted: refused, or reset in the instant of closing.
  const served = answers.filter((answer) => answer === "200 32");
  expect(answers.filter((answer) => answer !== "200 32")).toEqual(Array(8).fill("not accepted"));
  const stdout = expect.stringContaining(`Stopped after ${served.length} requests`);
  expect(await service.result).toMatchObject({ code: 0, stdout, stderr: "" });
});
