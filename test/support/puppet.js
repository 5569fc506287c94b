import * as hornbeam from "hornbeam";

/** Beside the methods of `self` and the package's own functions. */
const verbs = {
  nothing() {},
  trap(self, on) {
    self.trapExit = on;
  },
  throw(_self, value) {
    throw value;
  },
  /** Sets the first word, and holds its thread until the second is set. */
  block(_self, words) {
    Atomics.store(words, 0, 1);
    Atomics.notify(words, 0);
    Atomics.wait(words, 1, 0);
  },
  /** Several commands, with no wait between them. */
  all: (self, ...commands) => commands.map(([op, ...args]) => obey(self, op, args)),
  spawnWith: (self, relation, code, arg, options) =>
    hornbeam.spawn(code, arg, { ...options, [relation]: self }),
};

function obey(self, op, args) {
  if (op in verbs) return verbs[op](self, ...args);
  return op in self ? self[op](...args) : Reflect.get(hornbeam, op)(...args);
}

export const puppet = hornbeam.defineProcess(import.meta.url, "puppet", async (self, observer) => {
  for (;;) {
    const message = await self.receive();
    if (message?.op === undefined) hornbeam.send(observer, { seen: message });
    else if (message.op === "return") return;
    else if (message.op === "throw" || message.op === "exit") obey(self, message.op, message.args);
    else {
      try {
        hornbeam.send(observer, { result: await obey(self, message.op, message.args) });
      } catch (error) {
        hornbeam.send(observer, { error });
      }
    }
  }
});
