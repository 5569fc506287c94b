import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { ROOT, startTypeScript } from "../../support/program.ts";
import { snippets } from "../../support/snippets.ts";
import { nats } from "../servers.ts";

// Inside the checkout, where "hornbeam" resolves to the built package.
const folder = join(ROOT, "test/.snippets-cluster");
const blocks = snippets().filter(({ page }) => page === "docs/cluster.md");

beforeAll(() => mkdirSync(folder, { recursive: true }));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

function launch({ code, number }, { url }, ...args) {
  const file = join(folder, `cluster-${number}-${args}.ts`);
  writeFileSync(file, code);
  const program = startTypeScript(file, args, { env: { NATS_URL: url } });
  onTestFinished(() => void program.child.kill("SIGKILL"));
  return program;
}

describe("the cluster's page of the docs", () => {
  it("has no block but the two that are run here", () => expect(blocks).toHaveLength(2));

  it("starts two nodes", async () => {
    const server = await nats();
    await launch(blocks[0], server, "worker").printed(/ready/);
    expect(await launch(blocks[0], server).result).toMatchObject({
      code: 0,
      stdout: blocks[0].output,
      stderr: "",
    });
  });

  it("has one node lead, and another when that one stops", async () => {
    const server = await nats();
    const nodes = ["one", "two"].map((name) => launch(blocks[1], server, name));
    const leads = nodes.map((node) => node.printed(/leading/).then(() => node));
    const first = await Promise.race(leads);
    for (const node of [first, nodes.find((other) => other !== first)]) {
      await node.printed(/leading/);
      node.child.kill("SIGTERM");
      expect(await node.result).toMatchObject({ code: 0, stdout: blocks[1].output, stderr: "" });
    }
  });
});
