import { defineError, defineTask, send, transfer } from "hornbeam";
import { TaskSupervisor } from "hornbeam/supervisor";

const define = (name, body, options) => defineTask(import.meta.url, name, body, options);

/** The words that these generators share with a test. */
export const Word = { Made: 0, Closed: 1, Gate: 2 };

function note(words, word) {
  Atomics.add(words, word, 1);
  Atomics.notify(words, word);
}

export class Spoiled extends Error {}
defineError(import.meta.url, Spoiled);

function* numbers({ words, count = Infinity, bytes, fails }) {
  try {
    for (let n = 0; n < count; n++) {
      note(words, Word.Made);
      yield bytes ? { n, filler: Buffer.alloc(bytes) } : n;
    }
    if (fails === "throw") throw Object.assign(new Spoiled("spoiled", { cause: "milk" }), { line: count });
    if (fails === "copy") yield () => {};
  } finally {
    note(words, Word.Closed);
  }
}

export const counts = define("counts", numbers);

export const countsAsync = define("countsAsync", async function* (plan, self) {
  const closed = plan.words;
  try {
    const own = new Int32Array(4);
    for (const value of numbers({ ...plan, words: own })) {
      note(closed, Word.Made);
      yield value;
    }
  } finally {
    await self.sleep(5);
    note(closed, Word.Closed);
  }
});

export const reusesObject = define("reusesObject", function* () {
  const row = { n: 0 };
  for (; row.n < 3; row.n++) yield row;
});

/** Blocks its thread after the first value, until the gate opens. */
export const blocksAfterOne = define("blocksAfterOne", function* (words) {
  try {
    yield "quick";
    while (Atomics.load(words, Word.Gate) === 0);
    yield "slow";
  } finally {
    note(words, Word.Closed);
  }
});

export const waitsAfterOne = define("waitsAfterOne", async function* ({ words, on }, self) {
  try {
    yield self.pid;
    if (on === "receive") yield await self.receive();
    if (on === "signal")
      await new Promise((_, reject) =>
        self.signal.addEventListener("abort", () => reject(self.signal.reason)),
      );
    if (on === "nothing") await new Promise(() => {});
  } finally {
    note(words, Word.Closed);
  }
});

export const failsToClose = define("failsToClose", function* () {
  try {
    for (;;) yield 1;
  } finally {
    // biome-ignore lint/correctness/noUnsafeFinally: this is the case under test
    throw new Error("could not close");
  }
});

export const losesThread = define("losesThread", function* () {
  yield* [1, 2];
  process.exit(1);
});

export const givesList = define("givesList", async (list) => list);

export const yieldsBuffers = define("yieldsBuffers", function* () {
  const bytes = new Uint8Array([1, 2, 3]);
  yield transfer(bytes, [bytes.buffer]);
  yield bytes.length;
});

/** Counts its runs, and gives `bytes` of text. */
export const inflates = define("inflates", ({ words, bytes }) => {
  note(words, Word.Made);
  return "x".repeat(bytes);
});

export const measures = define("measures", ({ table }) => table.length);

export const usesPort = define("usesPort", ({ port, says }) => {
  port.postMessage(says);
  port.close();
  if (says === "throw") throw new Error("after the port was used");
  return says;
});

export const readsAll = define("readsAll", async ({ from }) => {
  if (from instanceof ReadableStream) return new Response(from).text();
  return from.readFile("utf8").finally(() => from.close());
});

export const writesTo = define("writesTo", async (stream) => {
  const writer = stream.getWriter();
  await writer.write("written");
  await writer.close();
});

export const makesStream = define("makesStream", (parts) => {
  const stream = new ReadableStream(
    { pull: (controller) => (parts.length > 0 ? controller.enqueue(parts.shift()) : controller.close()) },
    { highWaterMark: 0 },
  );
  return transfer(stream, [stream]);
});

/** Says that it has begun, and returns whatever it is sent first. */
export const echoesMessage = define("echoesMessage", ({ tell, traps }, self) => {
  self.trapExit = traps === true;
  send(tell, "begun");
  return self.receive();
});

async function ignoresExits(tell, self) {
  self.trapExit = true;
  send(tell, "begun");
  await self.sleep(Infinity);
}

export const neverStops = define("neverStops", ignoresExits);
export const isKilledAtOnce = define("isKilledAtOnce", ignoresExits, { shutdown: "brutal_kill" });

/** Moves one end of a channel out, and says `tell` when the other end is closed. */
function portThatTells(tell) {
  const { port1, port2: port } = new MessageChannel();
  port1.on("message", () => {}).on("close", () => send(tell, "closed"));
  return transfer({ port }, [port]);
}

export const makesPort = define("makesPort", portThatTells);

export const yieldsPorts = define("yieldsPorts", function* ({ tell, count }) {
  for (let n = 0; n < count; n++) yield portThatTells(tell);
  send(tell, "all made");
});

export const startsSupervisor = define("startsSupervisor", () => TaskSupervisor.start());
