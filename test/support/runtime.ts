import { configure, onEvent, send, shutdown, spawn } from "hornbeam";
import { afterEach, beforeEach, describe } from "vitest";
import { puppet } from "./puppet.js";

/** What the runtime has logged during the current test. */
export const logs = [];

export const logger = {
  warn: (details, message) => logs.push({ level: "warn", details, message }),
  error: (details, message) => logs.push({ level: "error", details, message }),
};

/** Gives each test of the suite a fresh runtime. */
export function useRuntime(config = {}) {
  beforeEach(() => {
    logs.length = 0;
    configure({ schedulers: 2, logger, ...config });
  });
  afterEach(() => shutdown());
}

/** Runs a suite on one thread, and again with two schedulers. */
export function onEveryLayout(title, suite) {
  for (const schedulers of [0, 2]) {
    describe(`${title}, ${schedulers === 0 ? "on one thread" : "across threads"}`, () => {
      useRuntime({ schedulers });
      suite(schedulers);
    });
  }
}

/** Values that arrive one by one, and can be awaited. */
export function channel() {
  const values = [];
  const takers = [];
  return {
    values,
    put: (value) => void (takers.length > 0 ? takers.shift()(value) : values.push(value)),
    next: () =>
      values.length > 0 ? Promise.resolve(values.shift()) : new Promise((take) => takers.push(take)),
    async take(count) {
      const taken = [];
      while (taken.length < count) taken.push(await this.next());
      return taken;
    },
  };
}

/** A process on this thread whose messages the test can await. */
export function inbox() {
  const messages = channel();
  const pid = spawn(async function inbox(self) {
    for (;;) messages.put(await self.receive());
  });
  return { ...messages, pid };
}

/** A process that calls what it is told to on its `self`, and reports the messages that it gets. */
export function actor(placement, options = {}) {
  const [answers, seen] = [channel(), channel()];
  const observer = spawn(async function observer(self) {
    for (;;) {
      const report = await self.receive();
      if ("seen" in report) seen.put(report.seen);
      else answers.put(report);
    }
  });
  const pid = spawn(puppet, observer, { placement, ...options });
  const tell = (op, ...args) => send(pid, { op, args });
  const ask = async (op, ...args) => {
    tell(op, ...args);
    const answer = await answers.next();
    if ("error" in answer) throw answer.error;
    return answer.result;
  };
  /** Everything that it has received and the test has not yet taken. */
  const unseen = () => ask("nothing").then(() => seen.values.splice(0));
  return { pid, tell, ask, next: seen.next, unseen };
}

/** What `action` throws. */
export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown");
}

/** What `promise` rejects with. */
export function rejectionOf(promise) {
  return Promise.resolve(promise).then(
    (value) => Promise.reject(new Error(`Resolved with ${JSON.stringify(value)}`)),
    (error) => error,
  );
}

/** Words that every thread can see. */
export function sharedWords(count = 8) {
  return new Int32Array(new SharedArrayBuffer(count * 4));
}

/** Resolves once another thread has stored and notified something other than 0. */
export async function whenSet(words, index = 0) {
  const keepAlive = setInterval(() => {}, 1000);
  await Atomics.waitAsync(words, index, 0).value;
  clearInterval(keepAlive);
}

export function setWord(words, index = 0) {
  Atomics.store(words, index, 1);
  Atomics.notify(words, index);
}

/** The events of these names, until the result is disposed of. */
export function listen(...names) {
  const heard = channel();
  const stops = names.map((name) => onEvent(name, (event) => heard.put({ event: name, ...event })));
  return { ...heard, [Symbol.dispose]: () => stops.forEach((stop) => void stop()) };
}
