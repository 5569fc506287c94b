import { isDeepStrictEqual } from "node:util";
import { cast, configure, exited, kill, Server, shutdown, stats } from "hornbeam";
import { child, Supervisor } from "hornbeam/supervisor";
import { explore, simulate } from "hornbeam/testing";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { startJournal } from "../support/journal.ts";
import { Worker } from "../support/worker.js";
import { layouts, recordings } from "./recordings.ts";

const optionsOf = ({ strategy, maxRestarts, autoShutdown }) => ({
  strategy,
  maxRestarts,
  autoShutdown,
  maxSeconds: 3600,
});

/** Every child, depth first, as [id, pid]; undefined while something is still changing. */
async function processesUnder(supervisor) {
  const found = [];
  for (const { id, pid, status, type } of await Supervisor.whichChildren(supervisor)) {
    if (status === "restarting") throw new Error("restarting");
    found.push([id, pid], ...(type === "supervisor" && pid ? await processesUnder(pid) : []));
  }
  return found;
}

async function replay({ case: number, tree, boot, steps }, place) {
  // In a simulation, the scenario is a process too.
  const { processes: before } = await stats();
  let workers = number;
  const specOf = (node) => {
    const { id, restart, significant, shutdown, children } = node;
    return children
      ? Supervisor.child(children.map(specOf), { id, restart, significant, ...optionsOf(node) })
      : child(Worker, node, { id, restart, significant, shutdown, placement: place(workers++) });
  };
  const journal = await startJournal();
  const root = await Supervisor.start(tree.children.map(specOf), optionsOf(tree)).catch((error) => {
    expect(error.code).toBe("start_failed");
  });
  let rootIsGone = root === undefined;
  if (root)
    exited(root).then(() => {
      rootIsGone = true;
    });
  let pids;

  /** Looks until two looks agree with the recording. Anything extra then shows in this step or the next. */
  async function check(expected, label) {
    const events = await journal.take(expected.events.length);
    let [previous, running] = [];
    for (let looks = 0; looks < 5000; looks++) {
      const look = rootIsGone ? null : await processesUnder(root).catch(() => undefined);
      running = look ? look.map(([id, pid]) => [id, pid !== undefined]) : look;
      pids = new Map([["root", root], ...(look ?? [])]);
      if (isDeepStrictEqual(running, expected.running) && isDeepStrictEqual(look, previous)) break;
      previous = look;
      await new Promise(setImmediate);
    }
    expect({ events: [...events, ...journal.values], running }, label).toEqual({
      events: expected.events,
      running: expected.running,
    });
  }

  async function perform({ op, id, reason, supervisor, child: node }) {
    if (op === "stopRoot") return Supervisor.stop(root).then(() => "ok");
    if (op === "kill" || op === "stop") {
      const end = exited(pids.get(id));
      if (op === "kill") kill(pids.get(id));
      else cast(pids.get(id), "stop", reason);
      return end.then(() => "ok");
    }
    const starts = op === "startChild" || op === "restartChild";
    return Supervisor[op](pids.get(supervisor), op === "startChild" ? specOf(node) : id).then(
      (pid) => (starts && pid === undefined ? "ignored" : "ok"),
      (error) => error.code,
    );
  }

  await check(boot, "boot");
  for (const [index, step] of steps.entries()) {
    const label = `step ${index}: ${step.op} ${step.id ?? ""}`;
    expect(await perform(step), label).toBe(step.result);
    await check(step, label);
  }
  await Server.stop(journal.pid);
  expect((await stats()).processes).toBe(before);
}

describe.each(layouts)("supervisors match the BEAM's recordings $name", ({ schedulers, place }) => {
  beforeAll(() => configure({ schedulers, logger: false }));
  afterAll(() => shutdown());

  it.each(recordings("supervisors"))("case $case", (recording) => replay(recording, place));
});

describe("supervisors match the BEAM's recordings in a simulation", () => {
  beforeAll(() => configure({ logger: false }));

  it.each(recordings("supervisors"))("case $case", async (recording) => {
    await simulate(() => replay(recording, () => "auto"));
    await explore(() => replay(recording, () => "auto"), { runs: 8 });
  });
});
