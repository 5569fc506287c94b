// Code that blocks its thread, or computes, until it is told to stop.
import { AsyncLocalStorage, AsyncResource } from "node:async_hooks";
import { execFileSync } from "node:child_process";
import { threadId } from "node:worker_threads";
import {
  defineProcess,
  defineServer,
  defineTask,
  processInfo,
  Server,
  send,
  sendAfter,
  spawn,
  Task,
} from "hornbeam";

const url = import.meta.url;

function raise(words, index = 0) {
  Atomics.store(words, index, 1);
  Atomics.notify(words, index);
}

/** Sets word 0, and blocks the thread until word 1 is set. */
function block(words) {
  raise(words);
  Atomics.wait(words, 1, 0);
}

export function computeFor(ms) {
  for (const end = performance.now() + ms; performance.now() < end; );
}

/** Every kind of work is one definition, so that no thread is added for one kind while another blocks the rest. */
export const job = defineTask(url, "job", ({ gate, spins, native, count, ms = 0 }, self) => {
  if (native) {
    raise(native);
    execFileSync("sleep", ["3"]);
  }
  if (spins) for (raise(spins); ; );
  if (gate) block(gate);
  computeFor(ms);
  return count === undefined ? threadId : receiveAll(self, count);
});

async function receiveAll(self, count) {
  const messages = [];
  while (messages.length < count) messages.push(await self.receive());
  return messages;
}

export const other = defineTask(url, "other", () => threadId);

export const waits = defineTask(url, "waits", async (parent, self) => {
  // After a turn, by when its thread has seen that it waits.
  await self.sleep(5);
  send(parent, threadId);
  return self.receive();
});

/** Starts a job, and never gets its outcome. */
export const startsAndBlocks = defineProcess(url, "startsAndBlocks", (_self, { to, input, gate }) => {
  send(to, Task.start(job, input));
  block(gate);
});

export const timesOutChild = defineTask(url, "timesOutChild", (spins) =>
  Task.attempt(job, { spins }, { timeout: 10 }),
);

export const waitsForEver = defineProcess(url, "waitsForEver", (self) => self.receive());

export const placesChildren = defineTask(url, "placesChildren", async (_, self) => {
  const pids = [
    spawn(waitsForEver, undefined, { link: self }),
    spawn(waitsForEver),
    await Server.start(Room, undefined, { link: self }),
  ];
  return (await Promise.all(pids.map(processInfo))).map(({ scheduler }) => scheduler);
});

const leaked = [];
export const leaks = defineTask(url, "leaks", () => {
  leaked.push(new Array(2 ** 20).fill(leaked.length));
  return threadId;
});

export const Room = defineServer(url, "Room", {
  init: () => ({}),
  calls: {
    thread: () => threadId,
    compute: (_state, ms) => computeFor(ms),
  },
  casts: {
    block: (_state, gate) => block(gate),
    spin(_state, words) {
      for (raise(words); ; );
    },
    spinInChild(_state, words, self) {
      spawn(
        () => {
          for (raise(words); ; );
        },
        undefined,
        { link: self },
      );
    },
  },
});

const FailsToStart = defineServer(url, "FailsToStart", {
  init() {
    throw new Error("no");
  },
});

export const blocksWhileStarting = defineTask(url, "blocksWhileStarting", async (gate, self) => {
  const start = Server.start(FailsToStart, undefined, { link: self, placement: 1 }).catch(({ code }) => code);
  block(gate);
  return start;
});

export const computesOnce = defineProcess(url, "computesOnce", (_self, parent) => {
  computeFor(5);
  send(parent, threadId);
});

export const talks = defineProcess(url, "talks", async (self, parent) => {
  for (let n = 0; n < 2000; n++) {
    send(self.pid, n);
    await self.receive();
  }
  send(parent, threadId);
});

/** Spawns ten children at once, and gives the threads that they ran on. */
export const family = defineTask(url, "family", async ({ code, placement }, self) => {
  for (let n = 0; n < 10; n++) spawn(code, self.pid, { placement });
  return receiveAll(self, 10);
});

/** Computes only in Node's own callbacks, where the runtime does not see it pause. */
export const computesInTimers = defineProcess(url, "computesInTimers", (self) => {
  const timer = setInterval(computeFor, 1, 20);
  self.onExit(() => clearInterval(timer));
  return self.receive();
});

export const storage = new AsyncLocalStorage();

export const limited = {
  computeLimit: 300,
  init(arg) {
    while (arg === "loop");
    return { count: 0, log: arg };
  },
  calls: {
    add: (state) => ++state.count,
    compute: (_state, ms) => computeFor(ms),
    large: (_state, length) => Array.from({ length }, (_, n) => ({ n })),
    store: () => storage.getStore(),
    loop() {
      for (;;);
    },
    catches() {
      for (;;) {
        try {
          for (;;);
        } catch {}
      }
    },
    regex: () => /^(a+)+$/.test(`${"a".repeat(60)}b`),
    async beforeAwait() {
      for (;;);
    },
    inScope: () => storage.run("leak", () => new AsyncResource("test").runInAsyncScope(limited.calls.loop)),
    sends(_state, to) {
      for (let n = 0; ; n++) if (n % 1000 === 0) send(to, n / 1000);
    },
    async afterAwait() {
      await null;
      for (;;);
    },
    async pauses(_state, _arg, self) {
      for (let n = 0; n < 5; n++) {
        computeFor(100);
        await self.yield();
      }
    },
  },
  terminate: ({ log }, reason) => log && send(log, reason.code),
};

export const Limited = defineServer(url, "Limited", limited);

/** Leaves a timer that keeps its thread from leaving. */
export const leavesTimer = defineTask(url, "leavesTimer", (to) => void sendAfter(to, "late", 600_000));

/** Each starts the next and returns, so its thread is left with a handle. The last reports. */
export const chain = defineTask(url, "chain", ({ to, left }) => {
  if (left === 0) send(to, "end");
  else Task.start(chain, { to, left: left - 1 });
});
