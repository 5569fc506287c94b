// What an open observer page costs the program that it shows.
import { fork } from "node:child_process";
import { once } from "node:events";
import { setTimeout as pause } from "node:timers/promises";
import { call, defineProcess, defineServer, defineTask, Server, spawn, stats, Task } from "hornbeam";
import { startObserver } from "hornbeam/observer";
import { check, sample, secondsFor } from "../support/measure.js";
import { withChildren } from "./servers.js";

const waits = defineProcess(import.meta.url, "waits", (self) => self.receive());

const Counter = defineServer(import.meta.url, "Counter", {
  init: () => ({ count: 0 }),
  calls: { add: (state) => ++state.count },
});

/** Keeps its scheduler full of calls for a second, and says how many it made. */
const callForASecond = defineTask(import.meta.url, "callForASecond", async () => {
  const counter = await Server.start(Counter, undefined, { placement: "local" });
  let calls = 0;
  for (const end = performance.now() + 1000; performance.now() < end; )
    for (let n = 0; n < 100; n++) calls = await call(counter, "add");
  await Server.stop(counter);
  return calls;
});

/** Gives `use` an observer of `count` processes, a thousand of them supervised, and a way to refresh its page. */
function withPageOn(count, use) {
  return withChildren(1000, async (supervisor) => {
    for (let n = (await stats()).processes; n < count - 1; n++) spawn(waits);
    const { url, close } = await startObserver();
    const page = fork(new URL("../support/open-page.js", import.meta.url), [url, supervisor], {
      execArgv: [],
    });
    const refresh = async () => page.send("refresh") && (await once(page, "message"))[0];
    while ((await refresh()) < count) await pause(1000);
    check((await stats()).processes, count);
    const figures = await use({ url, refresh });
    page.kill();
    await close();
    return figures;
  });
}

/** Seconds with and without the page take turns, so that a machine's drift falls on both alike. */
function speedWhileOpen(count) {
  const work = () => Task.async(callForASecond, undefined, { placement: 0 });
  return withPageOn(count, ({ refresh }) =>
    sample(async () => {
      let [open, closed] = [0, 0];
      for (let turn = 0; turn < 6; turn++) {
        closed += await work();
        open += (await Promise.all([work(), refresh()]))[0];
      }
      return (100 * open) / closed;
    }),
  );
}

/** A run is longer than the time between two scans of the processes, so that each includes one. */
function cpuWhileOpen(count) {
  return withPageOn(count, ({ refresh }) =>
    sample(async () => {
      const before = process.cpuUsage();
      const seconds = await secondsFor(async () => {
        for (let second = 0; second < 12; second++) await Promise.all([refresh(), pause(1000)]);
      });
      const { user, system } = process.cpuUsage(before);
      return (user + system) / seconds / 10_000;
    }),
  );
}

function searchTime(count) {
  let searches = 0;
  return withPageOn(count, ({ url }) =>
    sample(async () => {
      const search = async () => (await fetch(new URL(`processes?search=absent${searches++}`, url))).json();
      return 1000 * (await secondsFor(async () => check((await search()).matched, 0)));
    }),
  );
}

export default [
  {
    name: "observer-speed",
    what: "Calls on a full scheduler, among 10,000 processes, while the observer's page is open",
    unit: "% of those with it closed",
    lowerIsBetter: false,
    hornbeam: () => speedWhileOpen(1e4),
  },
  {
    name: "observer-cpu",
    what: "CPU used by a runtime of 1,000,000 waiting processes while its observer's page is open",
    unit: "% of a core",
    hornbeam: () => cpuWhileOpen(1e6),
  },
  {
    name: "observer-search",
    what: "A new search of those processes, from the page",
    unit: " ms",
    hornbeam: () => searchTime(1e6),
  },
].map((workload) => ({ lowerIsBetter: true, peers: {}, ...workload }));
