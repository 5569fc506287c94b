import { call, defineServer, IGNORE, replyLater, send } from "hornbeam";

/** Tells `tell` what happens to it. `init`, `started` and `terminate` say how those go wrong, if they do. */
const spec = {
  async init({ tell, trap = false, ...quirks }, self) {
    self.trapExit = trap;
    if (quirks.init === "throw") throw new RangeError("bad init");
    if (quirks.init === "stop") self.stop("no config");
    if (quirks.init === "hang") await self.sleep(Infinity);
    return quirks.init === "ignore" ? IGNORE : { count: 0, tell: (news) => tell && send(tell, news), quirks };
  },
  async started(state, self) {
    if (!state.quirks.started) return;
    await self.sleep(5);
    state.count = 100;
  },
  calls: {
    add: (state, amount) => {
      state.count += amount;
      return state.count;
    },
    async slowAdd(state, amount, self) {
      const before = state.count;
      await self.yield();
      state.count = before + amount;
      return state.count;
    },
    keep(state, object) {
      state.kept ??= object;
      return state.kept;
    },
    crash(state) {
      state.count = -1;
      throw new RangeError("crashed");
    },
    hang: (state, _arg, self) => state.tell("hanging") ?? self.sleep(Infinity),
    stop: (_state, reason, self) => self.stop(reason) ?? "last words",
    exit: (_state, reason, self) => self.exit(reason),
    later: (state) => replyLater(new Promise((...settlers) => Object.assign(state, { settlers }))),
    callSelf: (_state, _arg, self) => call(self.pid, "add", 1).catch((error) => error.code),
    callSelfFromTimer: (_state, _arg, self) =>
      replyLater(new Promise(setImmediate).then(() => call(self.pid, "add", 1))),
    uncopyable: () => ({ f() {} }),
  },
  casts: {
    add(state, amount) {
      state.count += amount;
    },
    async holdUntil(_state, words, self) {
      while (Atomics.load(words, 0) === 0) await self.yield();
    },
    settle: (state, { index, value }) => state.settlers[index](value),
    stopFromTimer: (_state, reason, self) => void setImmediate(() => self.stop(reason)),
  },
  info: (state, message) => state.tell(["info", message]),
  terminate(state, reason) {
    state.tell(["terminate", reason, state.count]);
    if (state.quirks.terminate === "throw") throw new TypeError("bad terminate");
  },
};

export const Counter = defineServer(import.meta.url, "Counter", spec);
export const Bare = defineServer(import.meta.url, "Bare", { init() {}, calls: { ping: () => "pong" } });

export const Idler = defineServer(import.meta.url, "Idler", {
  init(tell, self) {
    send(self.pid, "queued");
    return { tell, idles: 0 };
  },
  info: ({ tell }, message) => send(tell, message),
  idleTimeout: 0,
  idle(state, self) {
    send(state.tell, "idle");
    if (++state.idles === 2) self.stop();
  },
});
