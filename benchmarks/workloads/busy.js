// What busy code does to everything else, with default settings.
import { spawnSync } from "node:child_process";
import { setTimeout as pause } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { asyncStream, call, configure, defineTask, exited, kill, Server, Task } from "hornbeam";
import { computeFor } from "../support/functions.js";
import { check, median, sample, secondsFor } from "../support/measure.js";
import { threads, withPool } from "../support/pools.js";
import { Counter } from "./servers.js";

const compute = defineTask(import.meta.url, "compute", computeFor);

const SERVERS = 100;
const CALLS = 500;

const startServers = () => Promise.all(Array.from({ length: SERVERS }, () => Server.start(Counter, 0)));

/** Calls come a millisecond apart, so that each must wake a sleeping thread and win it a core. */
async function callPercentile(share) {
  const servers = await startServers();
  let isLoaded = true;
  const inputs = (function* () {
    while (isLoaded) yield 50;
  })();
  const stream = asyncStream(inputs, compute, { onFailure: "throw" }).toArray();
  let made = 0;
  const figures = await sample(async () => {
    const times = [];
    while (times.length < CALLS) {
      await pause(1);
      const [server, expected] = [servers[made % SERVERS], Math.floor(made++ / SERVERS) + 1];
      times.push(await secondsFor(async () => check(await call(server, "add", 1), expected)));
    }
    return times.sort((a, b) => a - b)[Math.ceil(CALLS * share) - 1] * 1e6;
  });
  isLoaded = false;
  await stream;
  return figures;
}

/** Kills an endless task among servers, and gives how many of those were lost and how long the kill took. */
async function killRunaway() {
  const servers = await startServers();
  await Task.async(compute, 0);
  const runaway = Task.async(compute, Infinity);
  await pause(200);
  const seconds = await secondsFor(async () => {
    kill(runaway.pid);
    check((await runaway.yield(Infinity)).reason, "killed");
  });
  const answers = await Promise.allSettled(servers.map((server) => call(server, "add", 1)));
  await Promise.all(servers.map((server) => [exited(server), kill(server)][0]));
  return { lost: answers.filter(({ value }) => value !== 1).length, ms: seconds * 1000 };
}

function runaways(figure) {
  configure({ logger: false });
  return sample(async () => (await killRunaway())[figure]);
}

/** Starts a task of a second, and then tasks of 5 ms, two at a time, for half of that. */
function slowestBesideLongTask(run) {
  return sample(async () => {
    await Promise.all(Array.from({ length: threads }, () => run(20)));
    const long = run(1000);
    let slowest = 0;
    const timed = async () => {
      const seconds = await secondsFor(async () => check(await run(5), 5));
      slowest = Math.max(slowest, seconds * 1000);
    };
    for (let pair = 0; pair < 50; pair++) await Promise.all([timed(), timed()]);
    check(await long, 1000);
    return slowest;
  });
}

/** 60 tasks of 1 to 100 ms, the long ones all at odd places, started at once. */
function unevenWork(run) {
  const times = Array.from({ length: 60 }, (_, index) => (index % 6 === 1 ? 100 : 1 + (index % 5)));
  const all = () => Promise.all(times.map(async (ms) => check(await run(ms), ms)));
  return sample(async () => (await secondsFor(all)) * 1000);
}

/** The count of schedulers is fixed for a program's life, so each count is measured in a program of its own. */
function gainFromSchedulers(lives) {
  const program = fileURLToPath(new URL("../support/computing-processes.js", import.meta.url));
  const secondsWith = (schedulers) => {
    const env = { ...process.env, HORNBEAM_SCHEDULERS: String(schedulers) };
    const { status, stdout, stderr } = spawnSync(process.execPath, [program, lives], {
      env,
      encoding: "utf8",
    });
    if (status !== 0) throw new Error(stderr);
    return JSON.parse(stdout);
  };
  const alone = median(secondsWith(1));
  return secondsWith(threads).map((seconds) => alone / seconds);
}

const onPiscina = (measure) => () =>
  withPool("piscina", "computeFor", (pool) => measure((ms) => pool.run(ms)));
const onTasks = (measure) => () => measure((ms) => Task.async(compute, ms));

export default [
  ...[50, 99].map((percent) => ({
    name: `busy-call-p${percent}`,
    what: `The ${percent}th percentile of calls to 100 servers while a stream of 50 ms tasks fills every core`,
    unit: " µs",
    lowerIsBetter: true,
    hornbeam: () => callPercentile(percent / 100),
    peers: { BEAM: `busy-call-p${percent}` },
  })),
  {
    name: "runaway-losses",
    what: "Servers lost, of 100, when an endless task is killed",
    unit: " servers",
    lowerIsBetter: true,
    hornbeam: () => runaways("lost"),
    peers: { BEAM: "runaway-losses" },
  },
  {
    name: "runaway-kill",
    what: "The time from that kill to the task's outcome",
    unit: " ms",
    lowerIsBetter: true,
    hornbeam: () => runaways("ms"),
    peers: {},
  },
  {
    name: "beside-long-task",
    what: "The slowest of 100 tasks of 5 ms, started two at a time beside one of 1 s",
    unit: " ms",
    lowerIsBetter: true,
    leastSchedulers: 2,
    hornbeam: onTasks(slowestBesideLongTask),
    peers: { piscina: onPiscina(slowestBesideLongTask) },
  },
  {
    name: "uneven-tasks",
    what: "60 tasks of 1 to 100 ms, started at once",
    unit: " ms",
    lowerIsBetter: true,
    hornbeam: onTasks(unevenWork),
    peers: { piscina: onPiscina(unevenWork) },
  },
  ...[
    ["long", "20 long-lived"],
    ["short", "30 short-lived"],
  ].map(([lives, who]) => ({
    name: `computing-${lives}-lived`,
    what: `${who} processes that compute: the gain from every scheduler over one`,
    unit: "× one scheduler",
    leastSchedulers: 2,
    hornbeam: () => gainFromSchedulers(lives),
    peers: { BEAM: `computing-${lives}-lived` },
  })),
];
