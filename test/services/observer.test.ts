import { AxeBuilder } from "@axe-core/playwright";
import { call, cast, kill, Server, send, spawn, whereis } from "hornbeam";
import { Health, verdict } from "hornbeam/health";
import { formatTree, startObserver, supervisionTree } from "hornbeam/observer";
import { child, Pool, Supervisor, TaskSupervisor } from "hornbeam/supervisor";
import { describe, expect, it, onTestFinished } from "vitest";
import { Cruncher, fillTaskThreads, Vault } from "../observer/fixtures.js";
import { holds, idle } from "../runtime/fixtures.js";
import { useBrowser } from "../support/browser.ts";
import { startTypeScript } from "../support/program.ts";
import { setWord, sharedWords, useRuntime } from "../support/runtime.ts";
import { Counter } from "./cluster/fixtures.js";
import { clusterOf, on, SILENCE } from "./cluster/support.ts";

const open = useBrowser();

const MARKUP = `<img src=x onerror="window.hacked=1"><script>window.hacked=1</script>&amp;`;

/** Waits until a part of the page shows a text. */
const shows = (locator, text) => locator.filter({ hasText: text }).first().waitFor();

async function observedService(name, pageOptions) {
  const observer = await startObserver({ token: "0123456789abcdef" });
  await Supervisor.start(
    [
      Supervisor.child([child(Vault, "", { id: name, name, placement: 1 })], { id: "inner" }),
      Pool.child({ name: `pool ${name}`, limit: 3 }),
      Health.child({ checks: { disk: () => verdict("minor", name), cache: () => false } }),
    ],
    { name: "top" },
  );
  return { observer, ...(await open(observer.url, pageOptions)) };
}

describe("the observer's page", () => {
  useRuntime();

  it("shows a child's restart, and its crash with the stack", async () => {
    const { panel } = await observedService("vault");
    const row = panel("Supervision tree").locator(".node", { hasText: "vault" }).first();
    await shows(row, /scheduler 1.*running/);
    expect(await row.textContent()).not.toContain("restart");
    kill(whereis("vault"));
    await shows(row, /1 restart.*running/);
    await shows(panel("Recent crashes"), /Vault "killed"/);

    cast("vault", "fail", "it broke");
    await shows(row, "2 restarts");
    await panel("Recent crashes").getByText("Error: it broke", { exact: true }).click();
    expect(await panel("Recent crashes").locator("[open] pre").innerText()).toMatch(/at .*fixtures\.js/);
  });

  it("shows a name full of markup as text, wherever it appears", async () => {
    const { page, panel } = await observedService(MARKUP);
    cast(MARKUP, "fail", MARKUP);
    await shows(panel("Supervision tree").locator(".node"), /1 restart.*running/);
    await panel("Supervision tree").getByText(MARKUP, { exact: true }).click();
    for (const name of ["Supervision tree", "Top processes", "Process", "Recent crashes", "Pools", "Health"])
      await shows(panel(name), MARKUP);
    expect(await page.locator("main img, main script").count()).toBe(0);
    expect(await page.evaluate("window.hacked")).toBeUndefined();
  });

  it("sorts and searches processes, and plots each thread", async () => {
    const { page, panel } = await observedService("vault");
    const backlog = spawn(idle, undefined, { name: "backlog" });
    for (let n = 0; n < 1234; n++) send(backlog, n);
    const chatter = setInterval(() => send("vault", "hello"), 5);
    onTestFinished(() => clearInterval(chatter));
    const top = panel("Top processes").locator("tbody tr:first-child");
    await shows(top, /backlog.*1,234/);
    await page.getByRole("button", { name: "Messages/s" }).click();
    await shows(top, "Vault");
    await shows(panel("Threads").getByRole("row"), /scheduler 1 \d+%\d+ MB\d[1-9]\d+$/);
    expect(await panel("Threads").locator("canvas").count()).toBe(4);
    clearInterval(chatter);
    await page.getByRole("searchbox").fill("BACK");
    await shows(panel("Top processes"), "1 of 1,");
    await top.getByRole("button").click();
    await shows(panel("Process"), /Namesbacklog.*Mailbox1,234/);
    kill(backlog);
    await shows(panel("Process"), /has ended.*killed/);
    await page.keyboard.press("Escape");
    await panel("Process").waitFor({ state: "detached" });
  });

  it("lists the nodes of its cluster, and the children that run on them", async () => {
    const nodes = await clusterOf([MARKUP], { silenceTimeout: SILENCE });
    await Supervisor.start([child(Counter, 0, { restart: "temporary", ...on(MARKUP) })]);
    const { page, panel } = await observedService("vault");
    await shows(panel("Nodes"), /this node.*<script>.*1 running on 1 schedulerconnected/);
    await shows(panel("Supervision tree").locator(".node"), /Counter<img.*running/);
    expect(formatTree(await supervisionTree())).toContain(`Counter (node ${MARKUP})`);
    nodes[MARKUP].signal("SIGKILL");
    await shows(panel("Nodes"), /<script>.*down/);
    expect(await page.evaluate("window.hacked")).toBeUndefined();
  });

  it("names the culprit of a stall, and goes on while its thread is blocked", async () => {
    const { panel } = await observedService("vault");
    const words = sharedWords();
    spawn(holds, { words }, { placement: 0 });
    await shows(panel("Stalls"), "holds blocked scheduler 0");
    await shows(panel("Threads"), "scheduler 0 blocked");
    await shows(panel("Top processes"), "not listed: scheduler 0");
    setWord(words, 1);
  });

  it("sorts by CPU time, and shows it in detail", async () => {
    const { page, panel } = await observedService("vault");
    await call(await Server.start(Cruncher, undefined), "crunch", 600);
    await page.getByRole("button", { name: "CPU ms" }).click();
    const top = panel("Top processes").locator("tbody tr:first-child");
    await shows(top, "Cruncher");
    await top.getByRole("button").click();
    await shows(panel("Process"), /Cruncher.*CPU time[1-9][\d,]* ms/);
  });

  it("shows busy task threads as no fault, and a task that has not begun as queued", async () => {
    const { panel } = await observedService("vault");
    const [jobs, words] = [await TaskSupervisor.start({ name: "jobs" }), sharedWords()];
    onTestFinished(() => setWord(words, 1));
    await fillTaskThreads((...task) => TaskSupervisor.async(jobs, ...task), words);
    await shows(panel("Threads").getByRole("row"), "task thread 1 busy100%");
    await shows(panel("Top processes"), "Busy, and so not listed: 2 task threads.");
    expect(await panel("Threads").locator(".bad, .warn").count()).toBe(0);
    const rows = panel("Supervision tree").locator(".node");
    await rows
      .filter({ hasText: /task thread.*running/ })
      .first()
      .click();
    await shows(panel("Process"), "busy with a task");
    await rows.filter({ hasText: "queued" }).click();
    await shows(panel("Process"), "has not begun");
    setWord(words, 1);
    await shows(panel("Process"), "has ended");
  });

  it("works by keyboard", async () => {
    const { page, panel } = await observedService("vault");
    await shows(panel("Supervision tree"), "vault");
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key, { delay: 30 });
    };
    await press("Tab", "Tab", "ArrowDown", "ArrowRight", "Enter");
    await shows(panel("Process"), /Vault.*Links</);
    await press("ArrowLeft", "ArrowLeft");
    await panel("Supervision tree").getByText("vault", { exact: true }).waitFor({ state: "detached" });
    await press("Tab");
    await page.keyboard.type("health");
    await shows(panel("Top processes"), "1 of 1,");
  });

  it.each([
    ["light", 1400],
    ["dark", 1400],
    ["light", 380],
  ])("passes an accessibility audit in %s at %i pixels, and fits", async (colorScheme, width) => {
    const { page, panel } = await observedService("vault", { colorScheme, viewport: { width, height: 900 } });
    cast("vault", "fail", "it broke");
    await shows(panel("Supervision tree").locator(".node"), /1 restart.*running/);
    await panel("Supervision tree").getByText("vault", { exact: true }).click();
    await shows(panel("Process"), "Links");
    await page.evaluate("scrollTo(0, 0)");
    const { violations } = await new AxeBuilder({ page }).options({ preload: false }).analyze();
    expect(violations.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)])).toEqual([]);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(width);
    const overflow = await panel("Top processes")
      .locator(".scroller")
      .evaluate((box) => box.scrollWidth - box.clientWidth);
    expect(overflow).toBe(0);
  });

  it("says when it loses its connection, and comes back", async () => {
    const { page, observer } = await observedService("vault");
    await shows(page.getByRole("status"), "Live");
    await observer.close();
    await shows(page.getByRole("status"), "Connection lost");
    await shows(page.getByRole("alert"), "What is shown is from");
    await startObserver({ port: Number(new URL(observer.url).port) });
    await shows(page.getByRole("status"), "Live");
  });
});

it("the demo shows a shop with shoppers, crashes and a busy task thread, and stops on Ctrl-C", async () => {
  const demo = startTypeScript("examples/observed-shop/main.ts");
  const { panel } = await open((await demo.printed(/http:\S+/))[0]);
  await shows(panel("Supervision tree"), "Shopper");
  await shows(panel("Recent crashes"), "The card network hung up");
  await shows(panel("Threads").getByRole("row"), /task thread \d busy100%/);
  demo.child.kill("SIGINT");
  expect(await demo.result).toMatchObject({ code: 0, stderr: "" });
});
