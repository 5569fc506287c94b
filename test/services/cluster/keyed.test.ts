import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { call, Task } from "hornbeam";
import { Cluster } from "hornbeam/cluster";
import { KeyedSupervisor, keyed } from "hornbeam/supervisor";
import { describe, expect, it, vi } from "vitest";
import { temporaryFolder } from "../../support/folder.ts";
import { logs, rejectionOf, useRuntime } from "../../support/runtime.ts";
import { Account, dropsAccounts, findsAccount, keepsAccounts, posts } from "./keyed-fixtures.js";
import { ask, clusterOf, next, on, SILENCE } from "./support.ts";

const NODES = ["a", "b", "c"];
const keys = Array.from({ length: 12 }, (_, n) => `account ${n}`);

async function accountsOnThreeNodes(options = {}) {
  const ledger = join(temporaryFolder(), "ledger");
  writeFileSync(ledger, "");
  const nodes = await clusterOf(["b", "c"], { silenceTimeout: SILENCE });
  for (const node of NODES) await Task.async(keepsAccounts, { ledger, ...options }, on(node));
  const read = () =>
    readFileSync(ledger, "utf8")
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
  return { ...nodes, read };
}

const postFrom = (nodes, from, to) =>
  Promise.all(nodes.map((node) => Task.async(posts, { keys, from, to }, on(node))));

/** Checks that a key never had two servers, unless one's node `died`, and gives what each node's posts to it were. */
function audit(ledger, key, died = undefined) {
  const posted = { a: [], b: [], c: [] };
  let holder;
  for (const [, node, kind, sender, n] of ledger.filter(([own]) => own === key)) {
    expect(kind === "init" && holder === died ? undefined : holder).toBe(kind === "init" ? undefined : node);
    holder = kind === "terminate" ? undefined : node;
    if (kind === "post") posted[sender].push(n);
  }
  return posted;
}

const upTo = (count) => [...Array(count).keys()];

describe("keyed servers in a cluster", () => {
  useRuntime();

  it("are one for each key, and lose and reorder nothing as they stop and start under load", async () => {
    const { read } = await accountsOnThreeNodes({ stopAfterIdle: 5 });
    await postFrom(NODES, 0, 300);
    const ledger = read();
    for (const key of keys) expect(audit(ledger, key)).toEqual({ a: upTo(300), b: upTo(300), c: upTo(300) });
    const starts = ledger.filter(([, , kind]) => kind === "init");
    expect(starts.length).toBeGreaterThan(keys.length * 2);
    expect([new Set(starts.map(([, node]) => node)).size, logs]).toEqual([3, []]);
  });

  it.each([true, false])(
    "move, with nothing lost, when a node leaves under load; it first stops its supervisor: %s",
    async (stopsFirst) => {
      const { read } = await accountsOnThreeNodes();
      for (const key of keys) expect(await Task.async(findsAccount, key, on("c"))).toBe("c");
      await postFrom(["a", "b"], 1, 20);
      const posting = postFrom(["a", "b"], 20, 200);
      if (stopsFirst) await Task.async(dropsAccounts, undefined, on("c"));
      await Promise.all([posting, next("node.down", "c"), ask("c", "leave").catch(() => {})]);
      for (const key of keys)
        expect(audit(read(), key)).toEqual({ a: upTo(200).slice(1), b: upTo(200).slice(1), c: [] });
    },
  );

  it("start elsewhere on their next message once a node has died", async () => {
    const { read, c } = await accountsOnThreeNodes();
    for (const key of keys) await Task.async(findsAccount, key, on("c"));
    await postFrom(["a", "b"], 1, 20);
    c.signal("SIGKILL");
    const lost = rejectionOf(call(keyed(Account, keys[0]), "node", undefined, { timeout: Infinity }));
    await next("node.down", "c");
    expect((await lost).reason).toBe("noconnection");
    await postFrom(["a"], 20, 60);
    await vi.waitFor(async () => expect(await ask("b", "nodes")).toEqual(["a"]), 30_000);
    expect(await Task.async(findsAccount, keys[1], on("b"))).toBe("a");
    for (const key of keys) expect(audit(read(), key, "c").a).toEqual(upTo(60).slice(1));
  });

  it("take any key, can be stopped from any node, and say so on a node that has left", async () => {
    await accountsOnThreeNodes();
    const key = `\ud800 ${"long ".repeat(1000)}`;
    expect([await Task.async(findsAccount, key, on("b")), await call(keyed(Account, key), "node")]).toEqual([
      "b",
      "b",
    ]);
    await KeyedSupervisor.stopKey(Account, key);
    await KeyedSupervisor.stopKey(Account, "absent");
    expect([await call(keyed(Account, key), "node"), await KeyedSupervisor.keys(Account)]).toEqual([
      "a",
      [key],
    ]);
    await Cluster.leave();
    expect((await rejectionOf(call(keyed(Account, "other"), "node"))).code).toBe("noconnection");
  });
});
