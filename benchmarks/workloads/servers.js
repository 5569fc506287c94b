import { Worker } from "node:worker_threads";
import { wrap } from "comlink";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import { call, configure, defineServer, kill, run, Server, send } from "hornbeam";
import { child, DynamicSupervisor, Supervisor } from "hornbeam/supervisor";
import { check, rate, sample, secondsFor } from "../support/measure.js";

const Counter = defineServer(import.meta.url, "Counter", {
  init: (count) => ({ count }),
  calls: {
    add(state, amount) {
      state.count += amount;
      return state.count;
    },
  },
});

const Announcer = defineServer(import.meta.url, "Announcer", {
  init: (owner, self) => send(owner, self.pid),
});

function callsTo(add, count) {
  return rate(count, async () => {
    let total = await add(0);
    for (let n = 0; n < count; n++) check(await add(1), ++total);
  });
}

async function calls(placement) {
  const counter = await Server.start(Counter, 0, { placement });
  return callsTo((amount) => call(counter, "add", amount), 300_000);
}

async function callsByComlink() {
  const worker = new Worker(new URL("../support/comlink-counter.js", import.meta.url));
  const counter = wrap(nodeEndpoint(worker));
  // Fewer calls, since its rate does not depend on how many and it would take minutes.
  const figures = await callsTo((amount) => counter.add(amount), 30_000);
  await worker.terminate();
  return figures;
}

/** Starts `count` children one by one and then stops them; gives the rate of the phase that is named. */
function children(count, phase) {
  const spec = child(Counter, 0);
  return sample(async () => {
    const supervisor = await DynamicSupervisor.start();
    const start = await secondsFor(async () => {
      for (let n = 0; n < count; n++) await DynamicSupervisor.startChild(supervisor, spec);
    });
    check((await DynamicSupervisor.countChildren(supervisor)).active, count);
    const stop = await secondsFor(() => DynamicSupervisor.stop(supervisor));
    return count / { start, stop }[phase];
  });
}

function restarts(count) {
  // As on the BEAM's side, since each kill would otherwise be reported.
  configure({ logger: false });
  return rate(count, () =>
    run(async (self) => {
      const supervisor = await Supervisor.start([child(Announcer, self.pid)], {
        maxRestarts: 1_000_000,
        maxSeconds: 1,
      });
      for (let n = 0; n < count; n++) kill(await self.receive());
      await self.receive();
      await Supervisor.stop(supervisor);
    }),
  );
}

export default [
  { name: "call", unit: "/s", hornbeam: () => calls("local"), peers: { beam: "call" } },
  { name: "call-across", unit: "/s", hornbeam: () => calls(0), peers: { comlink: callsByComlink } },
  {
    name: "start-child",
    unit: "/s",
    hornbeam: () => children(100_000, "start"),
    peers: { beam: "start-child", "a tenth": () => children(10_000, "start") },
  },
  {
    name: "stop-children",
    unit: "/s",
    hornbeam: () => children(100_000, "stop"),
    peers: { "a tenth": () => children(10_000, "stop") },
  },
  { name: "restart", unit: "/s", hornbeam: () => restarts(2000), peers: { beam: "restart" } },
];
