import { call, defineServer, defineTask, Task } from "hornbeam";
import { KeyedSupervisor, keyed } from "hornbeam/supervisor";
import { check, rate, sample, secondsFor } from "../support/measure.js";

const Tally = defineServer(import.meta.url, "Tally", {
  init: () => ({ count: 0 }),
  calls: { add: (state) => ++state.count, pid: (_state, _arg, self) => self.pid },
});

const CALLS = 300_000;
const KEY = "user 12345";

/** A call by key makes its address each time, as a program would. */
const callsTally = defineTask(import.meta.url, "callsTally", async (pid) => {
  let total = await call(keyed(Tally, KEY), "add");
  for (let n = 0; n < CALLS; n++) check(await call(pid ?? keyed(Tally, KEY), "add"), ++total);
});

async function warmCalls(from, isByPid) {
  await KeyedSupervisor.start(Tally, { placement: 0 });
  const pid = isByPid ? await call(keyed(Tally, KEY), "pid") : undefined;
  return rate(CALLS, () => Task.async(callsTally, pid, { placement: from }));
}

/** Nanoseconds to start each of `count` keys by a call, 1,000 at a time. All are then held at once. */
function starts(count) {
  return sample(async () => {
    await KeyedSupervisor.start(Tally, { shutdown: Infinity });
    let next = 0;
    const caller = async () => {
      while (next < count)
        check(await call(keyed(Tally, `user ${next++}`), "add", undefined, { timeout: Infinity }), 1);
    };
    const seconds = await secondsFor(() => Promise.all(Array.from({ length: 1000 }, caller)));
    check((await KeyedSupervisor.keys(Tally)).length, count);
    await KeyedSupervisor.stop(Tally);
    return (seconds * 1e9) / count;
  });
}

export default [
  ...[
    ["keyed-call-pinned", 0, "on its own scheduler"],
    ["keyed-call-across", "main", "from the main thread"],
  ].map(([name, from, where]) => ({
    name,
    what: `Calls by key to a running server, ${where}, one at a time`,
    spins: from === "main",
    unit: "/s",
    hornbeam: () => warmCalls(from, false),
    peers: { pid: () => warmCalls(from, true) },
  })),
  {
    name: "growth-keys",
    what: "Keyed servers started by a call, and held: the cost of each of 1,000,000",
    unit: " ns",
    lowerIsBetter: true,
    hornbeam: () => starts(1_000_000),
    peers: { tenth: () => starts(100_000) },
  },
];
