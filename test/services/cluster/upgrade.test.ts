// A node of each release, from its own built code, in one cluster with a node of today's.
import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { call, processInfo, Server, Task } from "hornbeam";
import { Cluster } from "hornbeam/cluster";
import { describe, expect, it, vi } from "vitest";
import { request } from "../../runtime/context-fixtures.js";
import { temporaryFolder } from "../../support/folder.ts";
import { ROOT } from "../../support/program.ts";
import { logs, rejectionOf, useRuntime } from "../../support/runtime.ts";
import { nats } from "../servers.ts";
import { exposed, findsHolder, Leader, mirrors, Tally, visits } from "./any-release.js";
import { next, on, SILENCE, startNode } from "./support.ts";

const buildOf = (release) => join(ROOT, "test/release", release, "build.tar.gz");
const releases = readdirSync(join(ROOT, "test/release")).filter((name) => existsSync(buildOf(name)));

/** The path of a node's program, beside an installed copy of the release. Its dependencies come from the checkout. */
function install(release) {
  const folder = temporaryFolder(join(ROOT, "test"));
  const installed = join(folder, "node_modules/hornbeam");
  mkdirSync(installed, { recursive: true });
  execFileSync("tar", ["xzf", buildOf(release), "-C", installed]);
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  copyFileSync(join(import.meta.dirname, "any-release.js"), join(folder, "node.js"));
  return join(folder, "node.js");
}

it("there is a build of the first release", () => expect(releases).toContain("0.1.0"));

describe.each(releases)("a node of release %s", (release) => {
  useRuntime();

  async function mixedCluster() {
    const options = { servers: (await nats()).url, silenceTimeout: SILENCE };
    await Cluster.join({ node: "new", expose: exposed, ...options });
    return { options, old: await startNode("old", options, install(release)) };
  }

  it("and one of today's use each other's tasks, streams, servers and links", async () => {
    const { old } = await mixedCluster();
    const value = {
      orders: Array.from({ length: 300 }, (_, id) => ({ id, note: `número ${id}`, tags: new Set([id]) })),
      numbers: [Array(1000).fill(7), Array(1000).fill(0.5)],
      mixed: [new Date(0), new Map([[1n, /x/g]]), new Float64Array([0.5]), "long ".repeat(50_000)],
    };
    const seen = (node) => ({
      mirrored: { value, node },
      streamed: [1, 2, 3],
      error: [true, "no funds", 7],
      server: [3, "Tally", "noproc"],
      process: ["hello", "killed", "told"],
    });
    expect(await Task.async(visits, { node: "old", value })).toEqual(seen("old"));
    expect(await Task.async(visits, { node: "new", value }, on("old"))).toEqual(seen("new"));
    old.signal("SIGKILL");
    expect((await old.result).stderr).not.toMatch(/is down|dropped/);
    expect(logs.filter(({ message }) => /malformed|dropped/.test(message))).toEqual([]);
  });

  it("is not sent what it does not know, and what it does not say is filled in", async () => {
    await mixedCluster();
    const tally = await request.run("ada", () => Server.start(Tally, 5, on("old")));
    const asks = () => Promise.all([call(tally, "read"), Task.async(mirrors, 1, on("old"))]);
    expect(await request.run("ada", asks)).toEqual([5, { value: 1, node: "old" }]);
    expect((await processInfo(tally)).cpuTime).toEqual(expect.any(Number));
    expect(logs).toEqual([]);
  });

  it("is not asked to iterate, which fails with the reason", async () => {
    await mixedCluster();
    const error = await rejectionOf(Task.iterate(mirrors, 1, on("old"))[Symbol.asyncIterator]().next());
    expect(error.message).toBe("The other node is too old for Task.iterate; upgrade it");
    expect([await Task.async(mirrors, 1, on("old")), logs]).toEqual([{ value: 1, node: "old" }, []]);
  });

  it("shares unique names with it, through a rolling upgrade", async () => {
    const { options, old } = await mixedCluster();
    const [ours, theirs] = [
      await Server.start(Leader, "ours"),
      await Server.start(Leader, "theirs", on("old")),
    ];
    expect([await Task.async(findsHolder, "ours", on("old")), await Cluster.whereis("theirs")]).toEqual([
      ours,
      theirs,
    ]);
    const refusals = [
      await rejectionOf(Server.start(Leader, "ours", on("old"))),
      await rejectionOf(Server.start(Leader, "theirs")),
    ];
    expect(refusals.map(({ reason }) => [reason.code, reason.pid])).toEqual([
      ["already_started", ours],
      ["already_started", theirs],
    ]);
    old.signal("SIGKILL");
    await Promise.all([
      next("node.down", "old"),
      startNode("old", options, join(import.meta.dirname, "any-release.js")),
    ]);
    const successor = await vi.waitFor(() => Server.start(Leader, "theirs", on("old")), 30_000);
    expect([await Cluster.whereis("theirs"), await Cluster.whereis("ours")]).toEqual([successor, ours]);
  });
});
