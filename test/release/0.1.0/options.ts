// Passes every option of 0.1.0, and every choice of one, to every function that takes it. An unknown one throws.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import {
  asyncStream,
  call,
  configure,
  defineProcess,
  defineServer,
  defineTask,
  main,
  type Self,
  Server,
  shutdown,
  spawn,
  Task,
} from "hornbeam";
import { Cluster } from "hornbeam/cluster";
import {
  checks,
  Health,
  healthFetch,
  healthHandler,
  healthServer,
  httpServer,
  shedLoad,
  shedLoadFetch,
} from "hornbeam/health";
import { formatTree, listProcesses, observerChild, startObserver, supervisionTree } from "hornbeam/observer";
import {
  child,
  DynamicSupervisor,
  PartitionSupervisor,
  Pool,
  periodic,
  runApplication,
  Supervisor,
  TaskSupervisor,
} from "hornbeam/supervisor";

/** TypeScript lets unknown options through in a variable or a spread. Through this it does not. */
function known<Wanted, const Given>(
  given: Given & NoInfer<Wanted> & Record<Exclude<keyof Given, keyof NonNullable<Wanted>>, never>,
): Wanted {
  return given;
}

const LONG = 60_000;
const host = "127.0.0.1";
const nothing = () => {};
const wait = (self: Self) => self.sleep(Infinity);
const { signal } = new AbortController();
const span = { name: "span", linked: true, attributes: { a: 1 } };
const backoff = { min: 1, max: 2, factor: 2, jitter: true };
const mailbox = { limit: 100, overflow: "drop" } as const;
const intensity = { maxRestarts: 1, maxSeconds: 1 };
const tree = { ...intensity, strategy: "one_for_all", autoShutdown: "any_significant" } as const;
const nested = {
  id: "id",
  name: "name",
  mailbox,
  restart: "transient",
  shutdown: 1,
  significant: false,
  backoff,
  enabled: true,
  stopLast: true,
  checkEvery: 1,
} as const;

const defaults = { placement: "local", restart: "temporary", shutdown: "brutal_kill" } as const;
const double = defineTask(import.meta.url, "double", (n: number) => n * 2, known(defaults));
const waiter = defineProcess(import.meta.url, "waiter", wait, known(defaults));
const Echo = defineServer(
  import.meta.url,
  "Echo",
  {
    init: () => ({}),
    started: nothing,
    calls: { echo: (_state, n: number) => n },
    casts: { nothing },
    info: nothing,
    idle: nothing,
    idleTimeout: LONG,
    terminate: nothing,
  },
  known(defaults),
);

async function runtime(self: Self) {
  const pid = spawn(waiter, undefined, {
    name: "waiter",
    placement: "main",
    link: self,
    monitor: self,
    mailbox,
  });
  spawn(waiter, undefined, { mailbox: { limit: 1, overflow: "exit" } });
  self.demonitor(self.monitor(pid), { flush: true });
  console.log(typeof (await self.receive({ match: () => false, timeout: 0 })));
  const echo = await Server.start(Echo, undefined, {
    name: "echo",
    placement: "local",
    link: self,
    mailbox,
    timeout: LONG,
  });
  console.log(await call(echo, "echo", 1, { timeout: LONG, signal }));
  await Server.stop(echo, "normal", { timeout: LONG });
  for (const placement of ["auto", "local", "main", "dedicated", 0] as const)
    console.log(await Task.async(double, 1, { placement }));
  for (const onTimeout of ["nothing", "ignore", "kill"] as const)
    console.log((await Task.yieldMany([Task.completed(1)], { timeout: LONG, limit: 1, onTimeout }))[0]?.ok);
}

async function tasks(self: Self) {
  const common = { placement: "local", link: self, signal, span } as const;
  const task = { ...common, notify: self.pid };
  const stream = {
    ...common,
    maxConcurrency: 1,
    window: 2,
    ordered: false,
    timeout: LONG,
    retry: { attempts: 2, backoff },
    onProgress: nothing,
  };
  const dynamic = { ...intensity, maxChildren: 9, extraArguments: {} };
  const supervisor = await TaskSupervisor.start(known({ ...dynamic, name: "tasks", link: self }));
  const pool = await Pool.start({ limit: 9, placement: "local", queue: 1, name: "pool", link: self });
  Task.start(double, 1, known(task));
  console.log(await Task.async(double, 1, known(task)));
  console.log((await Task.attempt(double, 2, known({ ...task, timeout: LONG }))).ok);
  console.log(await TaskSupervisor.async(supervisor, double, 3, known(task)));
  console.log(await Pool.async(pool, double, 4, known(task)));
  console.log(await Pool.run(pool, double, 5, { timeout: LONG, signal, span }));
  for (const onFailure of ["emit", "throw"] as const) {
    for await (const value of asyncStream([6], double, known({ ...stream, onFailure })).values())
      console.log(value);
    for await (const value of TaskSupervisor.asyncStream(
      supervisor,
      [7],
      double,
      known({ ...stream, onFailure }),
    ).values())
      console.log(value);
  }
  await TaskSupervisor.startChild(supervisor, nothing, {}, known(defaults));
  await Pool.resize(pool, { limit: 1, queue: 2 });
  await TaskSupervisor.stop(supervisor, "normal", { timeout: LONG });

  await DynamicSupervisor.stop(
    await DynamicSupervisor.start(known({ ...dynamic, name: "dynamic", link: self })),
    "normal",
    { timeout: LONG },
  );
  TaskSupervisor.child(known({ ...dynamic, ...nested }));
  DynamicSupervisor.child(known({ ...dynamic, ...nested }));
  Pool.child(known({ limit: 1, placement: "local", queue: 1, ...nested }));
}

async function supervisors(self: Self) {
  await Supervisor.stop(await Supervisor.start([], known({ ...tree, name: "tree", link: self })), "normal", {
    timeout: LONG,
  });
  Supervisor.child([], known({ ...tree, ...nested }));
  for (const strategy of ["one_for_one", "one_for_all", "rest_for_one"] as const)
    Supervisor.child([], { id: "id", strategy });
  for (const autoShutdown of ["never", "any_significant", "all_significant"] as const)
    Supervisor.child([], { id: "id", autoShutdown });
  for (const restart of ["permanent", "transient", "temporary"] as const)
    child(waiter, undefined, { restart, shutdown: "brutal_kill", enabled: () => true });
  child(waiter, undefined, known({ ...nested, placement: "cluster" }));
  child(Echo, undefined, known({ ...nested, placement: { node: "other" } }));
  child(double, 1, known({ ...nested, placement: 0 }));
  PartitionSupervisor.child(
    () => child(waiter, undefined),
    known({ ...intensity, ...nested, partitions: 2 }),
  );
  periodic(
    double,
    1,
    known({
      ...nested,
      placement: "local",
      every: 1,
      timeout: 1,
      overlap: true,
      maxConcurrency: 1,
      onOutcome: nothing,
    }),
  );
}

async function health(self: Self) {
  const around = (next: () => unknown) => next();
  const monitor = {
    checks: {
      all: {
        run: nothing,
        every: LONG,
        initialDelay: 0,
        timeout: LONG,
        initial: "ok",
        urgency: "required",
        failAfter: { count: 1, ms: 0 },
        recoverAfter: 1,
        slowAfter: LONG,
        description: "all",
        documentationUrl: `http://${host}/`,
        children: { part: nothing },
        around,
      },
      asked: { run: nothing, every: "request", ttl: 1, initial: "minor", urgency: "strong" },
      pushed: { initial: "major", urgency: "weak" },
      idle: { initial: "outage", urgency: "none" },
    },
    probes: { own: { include: ["all"] as string[], exclude: ["all/part"] as string[], failAt: "major" } },
    metadata: { a: 1 },
    version: "1",
    restore: { status: "ok", checks: {} },
    onChange: nothing,
    onCheckChange: nothing,
    onRunStart: nothing,
    onRunEnd: nothing,
    around,
  } as const;
  const pid = await Health.start(known({ ...monitor, name: "health", link: self }));
  Health.child(known({ ...monitor, ...nested }));
  await Health.set(pid, "pushed", { status: "ok", message: "fine", data: 1, children: {} }, { ttl: LONG });
  await Health.add(pid, "added", monitor.checks.all);
  console.log((await Health.refresh(pid)).status);

  const routes = {
    prefix: "/x",
    paths: { live: "/l", ready: "/r", startup: false, health: "/h", info: "/i", metrics: "/m" },
    probes: { own: "/o" },
    info: true,
    metrics: true,
  } as const;
  const answers = {
    ...routes,
    details: { token: "token" },
    codes: { pass: 202, fail: 500 },
    bodies: { pass: "yes", fail: "no" },
    indent: 2,
  };
  healthHandler(pid, known({ ...answers, format: nothing }));
  for (const details of [true, () => true]) healthHandler(pid, { details });
  const response = await healthFetch(
    pid,
    known({ ...answers, format: nothing }),
  )(new Request(`http://${host}/x/o`));
  console.log(response?.status, await response?.text());
  healthServer(pid, known({ ...answers, ...nested, port: 0, host, stuckAfter: LONG }));
  httpServer(nothing, known({ ...nested, port: 0, host, create: () => createServer() }));
  shedLoad(pid, known({ ...routes, probe: "own", retryAfter: 1 }));
  shedLoadFetch(pid, known({ ...routes, probe: "own", retryAfter: 1 }));
}

/** These are made and never run. */
function builtInChecks() {
  const url = `http://${host}/`;
  const levels = { warning: 0.5, critical: 0.6 };
  const answer = async () => ({ value: 1 });
  checks.counter([{ above: 2, below: 1, severity: "major", count: 1, of: 2 }], { bucket: 1 });
  checks.gauge([{ above: 2, below: 1, severity: "minor", count: 1, of: 2 }]);
  checks.disk(".", known(levels));
  checks.dns("localhost", { type: "A", min: 1, servers: [host] });
  checks.eventLoop({ delay: levels, utilization: levels });
  checks.grpc(url, { service: "service" });
  checks.http(url, {
    method: "POST",
    headers: { a: "b" },
    body: "body",
    status: 200,
    text: /ok/,
    maxBytes: 1,
  });
  checks.mailbox("name", known(levels));
  checks.memory(known({ ...levels, maxRss: 1 }));
  checks.pool("name", known(levels));
  checks.redis({ ping: answer, set: answer, get: answer, expire: answer }, { write: true });
  checks.remote(url, { headers: { a: "b" }, failuresAsWarnings: true, notFoundAsWarning: true });
  checks.sql({ query: answer }, { query: "SELECT 1", rows: 1 });
  checks.supervisor("name", { restarts: levels, within: 1, stopped: levels });
  checks.tcp({ host, port: 1 });
  checks.tls({ host, port: 1, ca: "ca", servername: "localhost", warningDays: 2, criticalDays: 1 });
}

async function observer() {
  const where = { port: 0, host, token: "a-token-that-is-long-enough", allowedHosts: ["localhost"] };
  await (await startObserver(known(where))).close();
  observerChild(known({ ...where, id: "id", onListening: nothing }));
  for (const sort of ["mailbox", "activity"] as const)
    console.log((await listProcesses({ sort, search: "waiter", limit: 1 })).matched);
  console.log(
    formatTree(await supervisionTree({ root: await Supervisor.start([], { name: "root" }), limit: 1 }), {
      pids: false,
    }),
  );
}

async function cluster() {
  // It hangs up at once, so a join gets past its options and no further.
  const server = createServer().on("connection", (socket) => socket.destroy());
  await once(server.listen(0, host), "listening");
  const servers = [`${host}:${(server.address() as AddressInfo).port}`];
  const join = {
    servers,
    cluster: "c",
    node: "n",
    expose: [double],
    silenceTimeout: 1000,
    nats: {},
  };
  const secrets = { creds: "missing.creds", nkeySeed: "seed" };
  Cluster.child(known({ ...join, ...secrets }));
  Cluster.check({ minNodes: 1 });
  console.log(await Cluster.join(known(join)).catch((error) => error.code));
  // Made-up secrets are refused too, but not as unknown options.
  const refusal = await Cluster.join(known({ ...join, ...secrets })).catch((error) => error);
  console.log(refusal.code, /unknown option/.test(refusal.message));
  server.close();
}

configure({
  schedulers: 1,
  killGrace: LONG,
  preload: [],
  logger: { warn: console.error, error: console.error },
  maxProcesses: 1000,
  loadTimeout: LONG,
  resourceLimits: {
    maxOldGenerationSizeMb: 256,
    maxYoungGenerationSizeMb: 32,
    codeRangeSizeMb: 64,
    stackSizeMb: 4,
  },
});
main(async (self) => {
  for (const part of [runtime, tasks, supervisors, health, builtInChecks, observer, cluster]) {
    console.log(`${part.name}:`);
    await part(self);
  }
}).then(async () => {
  await shutdown();
  const last = child(() => console.log("application"), undefined, {
    restart: "temporary",
    significant: true,
  });
  await runApplication([last], known({ ...tree, name: "top", shutdownTimeout: LONG, drainDelay: 1 }));
});
