import { threadId } from "node:worker_threads";
import { call, cast, defineServer, defineTask, IGNORE, replyLater, send, whereis } from "hornbeam";
import { keyed } from "hornbeam/supervisor";

const url = import.meta.url;

const tell = (...news) => whereis("journal") && send("journal", news);

/** Tells the process named "journal" what happens to it. Keys such as "fails" say how its `init` goes. */
export const Room = defineServer(url, "Room", {
  async init(key, self) {
    tell("init", key);
    if (key === "fails") throw new RangeError("no such room");
    if (key === "ignores") return IGNORE;

    if (key === "hangs") await self.sleep(Infinity);
    await self.yield();
    return { key, said: [] };
  },
  started: (state, self) => state.key === "quits" && self.stop(),
  calls: {
    key: (state) => state.key,
    said: (state) => state.said,
    where: (_state, _arg, self) => ({ pid: self.pid, threadId }),
    crash() {
      throw new RangeError("crashed");
    },
    quit: (_state, _arg, self) => self.stop(),
    sleep: (_state, ms, self) => self.sleep(ms),
    later: (_state, ms, self) => replyLater(self.sleep(ms).then(() => "at last")),
    callSelf: (state) => call(keyed(Room, state.key), "key").catch(({ code }) => code),
    callOther: (_state, address) => call(address, "key"),
    loseThread: () => process.exit(),
  },
  casts: {
    say: (state, text) => state.said.push(text),
    remindSelf: (_state, _arg, self) => send(self.pid, "for this process only") ?? self.stop(),
    stopWithMessage: (state, text, self) =>
      setImmediate(() => send(keyed(Room, state.key), text) ?? self.stop()),
    hangOnStop: (state) => Object.assign(state, { hangs: true }),
  },
  info: (state, message) => state.said.push(message),
  async terminate(state, reason, self) {
    await (state.hangs ? self.sleep(Infinity) : self.yield());
    tell("terminate", state.key, reason instanceof Error ? reason.message : reason, state.said);
  },
});

/** Sends the numbers below `count` to each key, by turns as a cast, a message and a call, with pauses and stops between. */
export const chatters = defineTask(url, "chatters", async ({ who, addresses, count }, self) => {
  for (let n = 0; n < count; n++) {
    for (const address of addresses) {
      if (n % 2 === 0) cast(address, "say", [who, n]);
      else send(address, [who, n]);
      if (n % 7 === who) await call(address, n % 14 === who ? "quit" : "key");
    }
    if (n % 5 === 0) await self.sleep(n % 4);
  }
  for (const address of addresses) await call(address, "key");
});
