// What an open observer page costs the program that it shows.
import { fork } from "node:child_process";
import { once } from "node:events";
import { setTimeout as pause } from "node:timers/promises";
import { defineProcess, spawn, stats } from "hornbeam";
import { startObserver } from "hornbeam/observer";
import { check, sample, secondsFor } from "../support/measure.js";
import { withChildren } from "./servers.js";

const waits = defineProcess(import.meta.url, "waits", (self) => self.receive());

/** A run is longer than the time between two scans of the processes, so that each includes one. */
const RUN_MS = 12_000;

/** Gives `use` a page that is open on `count` processes, a thousand of them supervised. */
function withPageOn(count, use) {
  return withChildren(1000, async (supervisor) => {
    for (let n = (await stats()).processes; n < count - 1; n++) spawn(waits);
    const observer = await startObserver();
    const page = fork(new URL("../support/open-page.js", import.meta.url), [observer.url, supervisor], {
      execArgv: [],
    });
    while ((await once(page, "message"))[0].matched < count);
    check((await stats()).processes, count);
    const figures = await use(observer.url);
    page.kill();
    await observer.close();
    return figures;
  });
}

/** CPU time is exact, whereas a drop of a few percent in some throughput is lost in a machine's noise. */
function cpuWhileOpen(count) {
  return withPageOn(count, () =>
    sample(async () => {
      const before = process.cpuUsage();
      const seconds = await secondsFor(() => pause(RUN_MS));
      const { user, system } = process.cpuUsage(before);
      return (user + system) / seconds / 10_000;
    }),
  );
}

function searchTime(count) {
  let searches = 0;
  return withPageOn(count, (url) =>
    sample(async () => {
      const search = async () => (await fetch(new URL(`processes?search=absent${searches++}`, url))).json();
      return 1000 * (await secondsFor(async () => check((await search()).matched, 0)));
    }),
  );
}

export default [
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
].map((workload) => ({ ...workload, lowerIsBetter: true, peers: {} }));
