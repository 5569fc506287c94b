// Random trees, calls, tasks, streams and pools, under random kills, crashes, compute limits and lost threads.
// Usage: npm run chaos -- [COUNT] [FIRST_SEED]. A seed fixes what is attempted; the threads' timing still varies.
import { deepStrictEqual, ok } from "node:assert";
import { setTimeout as pause } from "node:timers/promises";
import { inspect } from "node:util";
import {
  asyncStream,
  call,
  configure,
  kill,
  members,
  onEvent,
  send,
  sendAfter,
  stats,
  Task,
  whereis,
} from "hornbeam";
import { child, Pool, Supervisor } from "hornbeam/supervisor";
import { collector, feeder, LimitedNode, listener, Node, work } from "./actors.js";

const [count = 100, first = 1] = process.argv.slice(2).map(Number);
const PATIENCE_MS = 60_000;
const PLACES = [0, 1, "main", "auto"];
/** All that a lost or crashed process may give its callers. */
const EXPECTED = /^(?:exit|noproc|timeout|overload|calling_self)$/;

/** Mulberry32. */
function randomFrom(seed) {
  let state = seed;
  const below = (bound) => {
    state = (state + 0x6d2b79f5) | 0;
    let t = Math.imul(state ^ (state >>> 15), 1 | state);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) % bound;
  };
  return { below, pick: (list) => list[below(list.length)] };
}

function treeOf(random, names, depth) {
  const children = Array.from({ length: 1 + random.below(3) }, (_, id) => {
    if (depth < 2 && random.below(4) === 0) {
      const [inner, options] = treeOf(random, names, depth + 1);
      return Supervisor.child(inner, { ...options, id: String(id) });
    }
    const name = `node ${names.push(`node ${names.length}`) - 1}`;
    return child(random.below(3) === 0 ? LimitedNode : Node, "nodes", {
      id: String(id),
      name,
      placement: random.pick(PLACES),
      shutdown: 50,
    });
  });
  return [
    children,
    {
      strategy: random.pick(["one_for_one", "one_for_all", "rest_for_one"]),
      maxRestarts: random.pick([2, 100]),
    },
  ];
}

function tolerate(error) {
  ok(EXPECTED.test(error?.code) || error?.message === "chaos", error);
}

/** In this seed: whether a scheduler was lost, and the outcomes that say so. Either may be heard of first. */
const loss = { happened: false, blamed: [] };
onEvent("thread.stop", ({ scheduler, reason }) => {
  if (scheduler !== "dedicated" && reason === "scheduler_down") loss.happened = true;
});

/** Throws unless its input's fault, a timeout or a lost thread explains an outcome of a stream. */
function explain(outcome, input, mayHaveTimedOut) {
  const { value: index, fault } = input;
  if (outcome.ok) {
    // A stray error may come after its task has returned.
    ok(fault === undefined || fault === "stray", `Input ${index} succeeded despite its ${fault}`);
    return deepStrictEqual(outcome, { ok: true, value: index, index });
  }
  const failure = (kind, reason) => deepStrictEqual(outcome, { ok: false, kind, reason, input, index });
  if (outcome.kind === "error") {
    ok(fault === "crash" || fault === "stray", `An input that cannot throw did: ${inspect(outcome)}`);
    failure("error", new Error("chaos"));
  } else if (outcome.kind === "timeout") {
    // Not only a hang: any task can overrun while its thread is held, or waits for a core.
    ok(mayHaveTimedOut, `No timeout had passed: ${inspect(outcome)}`);
    failure("timeout", "timeout");
  } else {
    failure("exit", "scheduler_down");
    loss.blamed.push(outcome);
  }
}

/**
 * Starts tasks behind slow ones, so that they change hands, while two threads send to them and one watches them.
 * Each must run at most once, and get each sender's messages in order. One that had not begun must not be lost.
 */
async function changeHands({ below, pick }) {
  const [size, count] = [2 + below(8), below(4)];
  const runs = new Int32Array(new SharedArrayBuffer(size * 4));
  const inputs = Array.from({ length: size }, (_, index) => ({
    ms: pick([0, 0, 3, 15]),
    count: count * 2,
    runs,
    index,
  }));
  const tasks = inputs.map((input) => Task.async(collector, input));
  const pids = tasks.map(({ pid }) => pid);
  const [victim, bulky, placement] = [below(size * 2), below(12), pick(PLACES)];
  for (let n = 0; n < count; n++) for (const pid of pids) send(pid, { from: "main", n });
  const feeding = Task.async(feeder, { pids, count, bulky }, { placement });
  if (victim < size) kill(pids[victim]);
  // Without its feeder a task would wait for ever.
  const fed = await feeding.yield(Infinity);
  if (!fed.ok) pids.forEach(kill);
  for (const [index, outcome] of (await Task.yieldMany(tasks, { timeout: Infinity })).entries()) {
    ok(runs[index] <= 1, `A task ran ${runs[index]} times`);
    if (outcome.ok) {
      for (const sender of ["main", "feeder"])
        deepStrictEqual(
          outcome.value.filter(({ from }) => from === sender).map(({ n }) => n),
          [...Array(count).keys()],
        );
    } else if (outcome.reason === "scheduler_down") {
      // A message that only a port can carry ties a task to one thread.
      ok(runs[index] === 1 || bulky < count, "A task that had not begun was lost with a thread");
      loss.blamed.push(outcome);
    } else ok(outcome.reason === "killed" && (index === victim || !fed.ok), inspect(outcome));
    if (fed.ok)
      ok(
        [outcome.reason ?? "normal", "noproc", "scheduler_down"].includes(fed.value[index]),
        inspect([outcome, fed]),
      );
  }
}

function actionsFor(random, names, timers) {
  const { below, pick } = random;
  const fault = () => (below(20) > 0 ? undefined : pick(["crash", "stray", "hang"]));
  const answers = (promise, value) => promise.then((reply) => deepStrictEqual(reply, value), tolerate);
  const everyday = [
    () => changeHands(random),
    (value) => answers(call(pick(names), "echo", value, { timeout: Infinity }), value),
    (value) => answers(call(pick(names), "relay", { to: pick(names), value }, { timeout: Infinity }), value),
    (value) => answers(Pool.run("pool", work, { value, fault: fault() }, { timeout: 30 }), value),
    () => call(pick(names), "fault", pick(["crash", "stray"])).catch(tolerate),
    () => [whereis(pick(names)) ?? []].flat().forEach(kill),
    () => [whereis(pick(names)) ?? []].flat().map((pid) => timers.push(sendAfter(pid, "late", 600_000))),
    async () => {
      const count = below(400);
      const outcome = await Task.async(
        listener,
        { count, placement: pick(PLACES) },
        { placement: pick(PLACES) },
      ).yield(Infinity);
      const { heard, reason } = outcome.value ?? outcome;
      ok(
        reason === "scheduler_down" || (reason === "normal" && heard === count),
        `${reason}, after ${heard} of ${count}`,
      );
    },
    async () => {
      const inputs = Array.from({ length: below(100) }, (_, value) => ({ value, fault: fault() }));
      const [ordered, stopAt] = [below(2) === 0, below(200)];
      // With no timeout to blame, only a lost thread can fail a sound input.
      const timeout = inputs.some(({ fault }) => fault === "hang") || below(2) === 0 ? 20 : undefined;
      const [seen, began] = [[], performance.now()];
      for await (const outcome of asyncStream(inputs, work, {
        ordered,
        timeout,
        maxConcurrency: 2 + below(6),
        retry: { attempts: 1 + below(2) },
      })) {
        // The runtime's clock counts whole milliseconds.
        explain(
          outcome,
          inputs[outcome.index],
          timeout !== undefined && performance.now() - began > timeout - 1,
        );
        if (seen.push(outcome.index) === stopAt) break;
      }
      if (seen.length === stopAt && !ordered) deepStrictEqual(new Set(seen).size, stopAt);
      else
        deepStrictEqual(
          ordered ? seen : seen.sort((a, b) => a - b),
          [...inputs.keys()].slice(0, stopAt || undefined),
        );
    },
  ];
  const losses = [
    () => call(pick(names), "fault", "loop").catch(tolerate),
    () =>
      Task.async(
        work,
        { value: 1, fault: "quit" },
        { placement: pick([0, 1, "auto", "auto", "dedicated"]) },
      ).yield(Infinity),
    () =>
      Task.attempt(
        work,
        { value: 1, fault: "spin" },
        { placement: pick([0, 1, "auto", "auto", "dedicated"]), timeout: 1 },
      ),
    () => call(pick(names), "fault", "quit").catch(tolerate),
  ];
  return () => pick(below(40) === 0 ? losses : everyday);
}

async function leavesNothing(names, timers) {
  for (const deadline = Date.now() + 10_000; (await stats()).processes > 0 && Date.now() < deadline; )
    await pause(2);
  const left = {
    processes: (await stats()).processes,
    names: names.filter(whereis),
    members: members("nodes"),
  };
  deepStrictEqual(
    { ...left, timers: timers.filter((timer) => timer.cancel() !== false) },
    { processes: 0, names: [], members: [], timers: [] },
  );
}

async function play(seed) {
  const random = randomFrom(seed);
  const [names, timers] = [[], []];
  Object.assign(loss, { happened: false, blamed: [] });
  await Pool.start({ name: "pool", limit: 1 + random.below(4), queue: random.below(4) });
  const root = await Supervisor.start(...treeOf(random, names, 0));
  const nextAction = actionsFor(random, names, timers);
  const pending = [];
  for (let step = 0; step < 40; step++) {
    pending.push(Promise.resolve(nextAction()(step)).catch((error) => fail(seed, error)));
    if (random.below(3) === 0) await pause(random.below(3));
  }
  await Promise.all(pending);
  const { usage, queued } = Pool.stats("pool");
  deepStrictEqual({ usage, queued }, { usage: 0, queued: 0 });
  await Promise.all([Supervisor.stop(root).catch(tolerate), Pool.stop("pool")]);
  await leavesNothing([...names, "pool"], timers);
  if (!loss.happened) deepStrictEqual(loss.blamed, [], `No scheduler was lost: ${inspect(loss.blamed)}`);
}

function fail(seed, error) {
  console.error(`Seed ${seed} failed:`, error);
  process.exit(1);
}

configure({ schedulers: 2, killGrace: 100, logger: false, recycle: { afterTasks: 3000 } });
for (let seed = first; seed < first + count; seed++) {
  const watch = setTimeout(fail, PATIENCE_MS, seed, "something never settled");
  await play(seed).catch((error) => fail(seed, error));
  clearTimeout(watch);
}
// No shutdown: a timer or a busy thread left behind would keep this program from ending.
console.log(`${count} seeds passed`);
