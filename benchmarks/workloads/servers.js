import { call, configure, defineServer, kill, run, Server, send } from "hornbeam";
import { child, DynamicSupervisor, Supervisor } from "hornbeam/supervisor";
import { check, rate, sample, secondsFor } from "../support/measure.js";
import { withComlinkCounter } from "../support/pools.js";

export const Counter = defineServer(import.meta.url, "Counter", {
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

const LimitedCounter = defineServer(import.meta.url, "LimitedCounter", {
  computeLimit: 1000,
  init: () => ({ count: 0 }),
  calls: {
    add(state, amount) {
      state.count += amount;
      return state.count;
    },
  },
});

/** Calls from the main thread to a scheduler, `inFlight` at a time. */
async function callsInFlight(server, count, inFlight) {
  const counter = await Server.start(server, 0);
  let total = 0;
  const caller = async () => {
    for (let n = 0; n < count / inFlight; n++) check(await call(counter, "add", 1), ++total);
  };
  return rate(count, () => Promise.all(Array.from({ length: inFlight }, caller)));
}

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

/** Starts `count` children one by one, and gives `use` their supervisor and the seconds that this took. */
export async function withChildren(count, use) {
  const spec = child(Counter, 0);
  const supervisor = await DynamicSupervisor.start();
  const seconds = await secondsFor(async () => {
    for (let n = 0; n < count; n++) await DynamicSupervisor.startChild(supervisor, spec);
  });
  check((await DynamicSupervisor.countChildren(supervisor)).active, count);
  return use(supervisor, seconds);
}

function childStarts(count) {
  return sample(() =>
    withChildren(count, async (supervisor, seconds) => {
      await DynamicSupervisor.stop(supervisor);
      return count / seconds;
    }),
  );
}

function restarts(count, placement) {
  // As on the BEAM's side, since each kill would otherwise be reported.
  configure({ logger: false });
  return rate(count, () =>
    run(async (self) => {
      const supervisor = await Supervisor.start([child(Announcer, self.pid, { placement })], {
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
  {
    name: "call-from-main",
    what: "300,000 calls from the main thread to a server, one at a time",
    spins: true,
    unit: "/s",
    hornbeam: () => calls(undefined),
    // Fewer calls for comlink, since its rate does not depend on how many and it would take minutes.
    peers: { BEAM: "call", comlink: () => withComlinkCounter((add) => callsTo(add, 10_000)) },
  },
  {
    name: "call-from-main-64",
    what: "The same, 64 at a time",
    spins: true,
    unit: "/s",
    hornbeam: () => callsInFlight(Counter, 256_000, 64),
    peers: { BEAM: "call-64" },
  },
  {
    name: "call-local",
    what: 'The same, one at a time, with placement: "local"',
    unit: "/s",
    hornbeam: () => calls("local"),
    peers: { BEAM: "call" },
  },
  ...[
    [1, 10_000],
    [64, 128_000],
  ].map(([inFlight, count]) => ({
    name: `compute-limit-${inFlight}`,
    what: `Calls from the main thread to a server with a computeLimit, ${inFlight} at a time`,
    unit: "/s",
    hornbeam: () => callsInFlight(LimitedCounter, count, inFlight),
    peers: { unlimited: () => callsInFlight(Counter, count, inFlight) },
  })),
  {
    name: "start-child",
    spins: true,
    what: "100,000 servers started one by one under a dynamic supervisor",
    unit: "/s",
    hornbeam: () => childStarts(100_000),
    peers: { BEAM: "start-child" },
  },
  {
    name: "restart",
    spins: true,
    what: "Killing a supervised server and waiting for its init, 2,000 times",
    unit: "/s",
    hornbeam: () => restarts(2000),
    peers: { BEAM: "restart" },
  },
  {
    name: "restart-local",
    what: 'The same, with placement: "local"',
    unit: "/s",
    hornbeam: () => restarts(2000, "local"),
    peers: { BEAM: "restart" },
  },
];
