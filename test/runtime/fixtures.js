import { execFileSync } from "node:child_process";
import { EventEmitter } from "node:events";
import { resourceLimits, threadId } from "node:worker_threads";
import {
  asyncStream,
  defineError,
  defineProcess,
  defineTask,
  detached,
  exited,
  kill,
  send,
  sendAfter,
  spawn,
  Task,
  transfer,
} from "hornbeam";

const url = import.meta.url;

export class PaymentError extends Error {
  name = "PaymentError";
  constructor(amount) {
    super(`Declined ${amount}`);
    this.amount = amount;
  }
}
defineError(url, PaymentError);

function signalWord(words, index) {
  Atomics.store(words, index, 1);
  Atomics.notify(words, index);
}

export const identity = defineTask(url, "identity", (value) => value);
export const double = defineTask(url, "double", (n) => n * 2);
export const whichThread = defineTask(url, "whichThread", () => threadId);
/** The first of these holds its thread until another has run. */
export const meets = defineTask(url, "meets", (words) => {
  if (Atomics.add(words, 0, 1) === 0) Atomics.wait(words, 0, 1);
  else Atomics.notify(words, 0);
  return threadId;
});
export const pinned = defineTask(url, "pinned", () => threadId, { placement: "main" });
export const mutate = defineTask(url, "mutate", (object) => ++object.count);
export const isPaymentError = defineTask(url, "isPaymentError", (error) => error instanceof PaymentError);
export const readGlobal = defineTask(url, "readGlobal", (key) => globalThis[key]);
export const makeBuffer = defineTask(url, "makeBuffer", (size) => {
  const bytes = new Uint8Array(size).fill(7);
  globalThis.lastBuffer = bytes.buffer;
  return transfer({ bytes }, [bytes.buffer]);
});
export const lastBufferSize = defineTask(url, "lastBufferSize", () => globalThis.lastBuffer.byteLength);
export const nested = defineTask(url, "nested", ({ work, input, options }) =>
  Task.async(work, input, options).await(),
);
export const sumOfDoubles = defineTask(url, "sumOfDoubles", async (count) => {
  let sum = 0;
  for await (const value of asyncStream(Array(count).keys(), double).values()) sum += value;
  return sum;
});

export const callers = defineTask(url, "callers", async (depth, self) => [
  self.pid,
  ...(depth === 0 ? [Task.callers()] : await Task.async(callers, depth - 1, { placement: depth % 2 })),
]);

/** Holds its thread for `ms`, after doing what it is told to on its `self`. */
export const computes = defineTask(
  url,
  "computes",
  ({ ms, words = new Int32Array(new SharedArrayBuffer(8)), first = [] }, self) => {
    for (const [op, arg] of first) self[op](arg);
    signalWord(words, 0);
    Atomics.wait(words, 1, 0, ms);
    return "finished";
  },
);

export const leavesBehind = defineTask(url, "leavesBehind", ({ to, ms }) => {
  sendAfter(to, "timer", ms);
  return Task.async(act, { does: "await", value: "notice" }, { notify: to, placement: 0 }).pid;
});

export const namesItself = defineTask(url, "namesItself", (words, self) => {
  self.register("attempt");
  return Atomics.add(words, 0, 1) === 0 ? self.sleep(Infinity) : "second";
});

/** Seizes its thread from a timer, just after an innocent neighbour has been resumed. */
export const stalls = defineProcess(url, "stalls", (self, words) => {
  const innocent = spawn(
    async function innocent(own) {
      for (;;) await own.yield();
    },
    undefined,
    { link: self },
  );
  setTimeout(() => Atomics.wait(words, 1, 0), 20);
  return exited(innocent);
});

/** Has a neighbour killed from their own thread, which then spins: before its end is carried out, or afterwards. */
export const killsNeighbour = defineTask(url, "killsNeighbour", (afterwards, self) => {
  spawn(async (own) => {
    kill(own.pid);
    if (afterwards) await new Promise((resolve) => own.onExit(() => setImmediate(resolve)));
    for (;;);
  });
  return self.sleep(Infinity);
});

export const diesInNativeCall = defineTask(url, "diesInNativeCall", (seconds, self) => {
  spawn((own) => {
    kill(own.pid);
    execFileSync("sleep", [String(seconds)]);
    for (;;);
  });
  return self.sleep(Infinity);
});

/** Holds its thread until word 1 is set, and then ends and spins: at once, or after letting go for a turn. */
export const diesLate = defineTask(url, "diesLate", async ({ words, letsGo }, self) => {
  Atomics.wait(words, 1, 0);
  if (letsGo) await new Promise(setImmediate);
  try {
    self.exit("late");
  } catch {
    for (;;);
  }
});

export const lastWords = defineProcess(url, "lastWords", async (_self, to) => {
  await exited(spawn(() => JSON.parse("{")));
  send(to, "last words");
  for (;;);
});

const stray = () => new Error("stray");

/** Ends as its input says. `words[0]` is set when it starts, and `words[1]` is its gate. */
export const act = defineTask(url, "act", ({ does, value, words, tell }, self) => {
  if (tell) {
    self.onExit((reason) => send(tell, { ended: value, reason }));
    send(tell, { started: value, pid: self.pid });
  }
  if (words) signalWord(words, 0);
  const forever = () => self.sleep(Infinity);
  switch (does) {
    case "throw":
      throw value;
    case "decline":
      throw new PaymentError(value);
    case "exit":
      return self.exit(value);
    case "hang":
      return forever();
    case "await":
      return self.receive().then(() => value);
    case "trap":
      self.trapExit = true;
      return self.receive().then(() => (value === undefined ? forever() : value));
    case "block":
      Atomics.wait(words, 1, 0);
      return value;
    case "spin":
      for (;;) Atomics.add(words, 2, 1);
    case "spin, rejecting":
      for (;;) Promise.reject(Atomics.add(words, 2, 1)).catch(() => {});
    case "tick":
      setInterval(() => Atomics.add(words, 2, 1), 1);
      return new Promise(() => {});
    case "fail twice":
      if (Atomics.add(words, 3, 1) < 2) throw new Error("not yet");
      return value;
    case "hoard":
      for (let hoard = null; ; ) hoard = { hoard, items: [1, 2, 3], notes: {} };
    case "read limits":
      return resourceLimits;
    case "native call":
      return execFileSync("sleep", ["4"]);
    case "quit thread":
      return process.exit(3);
    case "return function":
      return { rows: [1, { onDone() {} }] };
    case "stray timer":
      setTimeout(() => {
        throw stray();
      });
      return forever();
    case "stray rejection":
      Promise.reject(stray());
      return forever();
    case "stray event":
      setImmediate(() => new EventEmitter().emit("error", stray()));
      return forever();
    case "stray task":
      Task.async(() => Promise.reject(stray())).await();
      return forever();
    case "stray afterwards":
      setImmediate(() => Promise.reject(stray()));
      return value;
    case "stray detached":
      detached(() => setImmediate(() => Promise.reject(stray())));
      return self.receive();
    default:
      return value;
  }
});

/** Counts how many run at once, in `words[0]`, and gives the count that it saw. */
export const gauge = defineTask(url, "gauge", async (words, self) => {
  const running = Atomics.add(words, 0, 1) + 1;
  await self.yield();
  Atomics.sub(words, 0, 1);
  return running;
});

/** Counts its runs in `runs[n]`. Input `slow` holds its thread until all the others have run. */
export const straggle = defineTask(url, "straggle", ({ n, slow, runs }) => {
  Atomics.add(runs, n, 1);
  const finished = runs.length - 1;
  if (n !== slow) {
    Atomics.add(runs, finished, 1);
    Atomics.notify(runs, finished);
  } else
    for (let seen = 0; seen < finished - 1; seen = Atomics.load(runs, finished))
      Atomics.wait(runs, finished, seen);
  return n;
});

export const idle = defineProcess(url, "idle", (self) => self.sleep(Infinity));
export const returns = defineProcess(url, "returns", () => "ignored");
export const crashes = defineProcess(url, "crashes", (_self, reason) => {
  throw reason;
});

export const echo = defineProcess(url, "echo", async (self, to) => {
  for (;;) send(to, await self.receive());
});

export const counts = defineProcess(url, "counts", (_self, { to, from, count, padding = 0 }) => {
  for (let n = 0; n < count; n++) send(to, { from, n, padding: "x".repeat(n % 100 === 0 ? padding : 0) });
});

/** Sends, then holds its thread until the receiver has everything. */
export const sendsThenBlocks = defineProcess(url, "sendsThenBlocks", (_self, { to, count, words }) => {
  for (let n = 1; n <= count; n++) send(to, n);
  Atomics.wait(words, 0, 0);
});

export const signalsOn = defineProcess(url, "signalsOn", async (self, { last, words }) => {
  await self.receive({ match: (n) => n === last });
  signalWord(words, 0);
});

export const holds = defineProcess(url, "holds", async (self, { words, trap = false, name, group }) => {
  self.trapExit = trap;
  if (name) self.register(name);
  if (group) self.join(group);
  signalWord(words, 0);
  Atomics.wait(words, 1, 0);
  return self.sleep(Infinity);
});

/** Takes what each of `plan`'s receives gives, once told to go. */
export const selects = defineProcess(url, "selects", async (self, { to, plan }) => {
  await self.receive({ match: (message) => message === "go" });
  for (const { kind, timeout } of plan) {
    const message = await self.receive({ match: kind && ((candidate) => candidate.kind === kind), timeout });
    send(to, typeof message === "symbol" ? String(message) : message);
  }
});

export const cleansUp = defineProcess(url, "cleansUp", async (self, to) => {
  self.register("cleaner");
  self.join("cleaners");
  self.signal.addEventListener("abort", () => send(to, "aborted"));
  self.onExit((reason) => send(to, ["older", reason]));
  self.onExit(() => {
    send(to, "newer");
    throw new Error("cleanup failed");
  });
  send(to, "ready");
  try {
    await self.receive();
  } finally {
    send(to, "finally");
  }
});

export const catchesEverything = defineProcess(url, "catchesEverything", async (self, to) => {
  send(to, "ready");
  for (;;) await self.receive().catch((error) => send(to, [error.code, error.reason]));
});

export const chatters = defineProcess(url, "chatters", async (self, to) => {
  const other = spawn(
    async (partner) => {
      for (;;) send(self.pid, await partner.receive());
    },
    undefined,
    { link: self },
  );
  setTimeout(() => send(to, "timer fired"), 5);
  for (send(other, 0); ; ) send(other, await self.receive());
});

export const family = defineProcess(url, "family", (_self, { to, count }) => {
  send(
    to,
    Array.from({ length: count }, () => spawn(idle)),
  );
});

export const races = defineProcess(url, "races", (self, { to, names }) => {
  const won = names.filter((name) => {
    try {
      self.register(name);
      return true;
    } catch {
      return false;
    }
  });
  send(to, won);
  return self.sleep(Infinity);
});
