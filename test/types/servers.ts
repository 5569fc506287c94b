// Compiled, never run. Each @ts-expect-error fails the build if its line stops being an error.
import {
  type AddressOf,
  call,
  cast,
  defineServer,
  IGNORE,
  onEvent,
  type Pid,
  replyLater,
  Server,
  type ServerSelf,
  send,
  whereis,
} from "hornbeam";
import {
  child,
  DynamicSupervisor,
  KeyedSupervisor,
  keyed,
  PartitionSupervisor,
  Supervisor,
} from "hornbeam/supervisor";

const Counter = defineServer(import.meta.url, "Counter", {
  init: (start: number) => (start < 0 ? IGNORE : { count: start }),
  calls: {
    get: (state) => state.count,
    add: async (state, amount: number) => state.count + amount,
    label: (state, _arg: undefined, self) => replyLater(Promise.resolve(`${self.pid}: ${state.count}`)),
  },
  casts: {
    reset(state, to: number) {
      state.count = to;
    },
  },
});

const pid = await Server.start(Counter, 0);
const COUNTER: AddressOf<typeof Counter> = "counter";

(await call(pid, "get")) satisfies number;
(await call(COUNTER, "add", 1, { timeout: 10 })) satisfies number;
(await call(pid, "label", undefined)) satisfies string;
cast(COUNTER, "reset", 0);
// @ts-expect-error: no such call
call(pid, "subtract", 1);
// @ts-expect-error: a cast is not a call
call(pid, "reset", 1);
// @ts-expect-error: its argument is a number
call(COUNTER, "add", "1");
// @ts-expect-error: its argument is required
cast(pid, "reset");
// @ts-expect-error: its start argument is a number
Server.start(Counter, "0");

const plain = await Server.start(
  { init: () => ({ words: ["a"] }), calls: { first: (state) => state.words[0] } },
  undefined,
);
(await call(plain, "first")) satisfies string;

Supervisor.start([
  child(Counter, 0),
  child((self) => self.receive(), undefined),
  child({ init: (n: number) => ({ n }) }, 1),
]);
// @ts-expect-error: its start argument is a number
child(Counter, "0");

// A server's type survives every way of finding it.
const found = [
  whereis(COUNTER),
  await DynamicSupervisor.startChild("dynamic", child(Counter, 0)),
  await Supervisor.startChild("static", child(Counter, 0)),
  PartitionSupervisor.route(COUNTER, "key"),
] as const;
if (found[0] && found[1] && found[2]) {
  (await call(found[0], "get")) satisfies number;
  (await call(found[1], "get")) satisfies number;
  (await call(found[2], "get")) satisfies number;
  (await call(found[3], "get")) satisfies number;
  // @ts-expect-error: no such call
  call(found[1], "subtract");
}

export const Room = defineServer(import.meta.url, "Room", {
  init(key: string, self) {
    cast(self.pid, "tick");
    return { key, ticks: 0 };
  },
  casts: {
    tick(state, _arg: undefined, self) {
      state.ticks++;
      cast(self.pid, "say", "hello");
      // @ts-expect-error: no such cast
      cast(self.pid, "shout");
    },
    say: (_state, text: string, self: ServerSelf) => send(self.pid, text),
  },
  calls: { key: (state) => state.key, own: (_state, _arg: undefined, self) => self.pid },
});
(await call(keyed(Room, "lobby"), "key")) satisfies string;
(await call(keyed(Room, "lobby"), "own", undefined)) satisfies AddressOf<typeof Room>;
// @ts-expect-error: its start argument is not a key
KeyedSupervisor.child(Counter);

// What compiled before servers kept their types still does.
const specs = [child(Counter, 0)];
specs.push(child(Room, "lobby"), Supervisor.child([], {}));
whereis<unknown>("counter") satisfies AddressOf<typeof Counter> | undefined;
PartitionSupervisor.route("counters", 1) satisfies AddressOf<typeof Counter>;

onEvent("supervisor.child.restart", ({ id, delay, supervisor }) => [
  id satisfies string,
  delay satisfies number,
  supervisor satisfies Pid,
]);
onEvent("process.crash", (event: Record<string, unknown>) => event);
onEvent("my.own.event", ({ anything }) => anything);
// @ts-expect-error: a label is a string
onEvent("process.exit", ({ label }) => label satisfies number);

// These must be nameable in a declaration file.
export const pids = found;
export const spec = child(Room, "lobby");

let either = await DynamicSupervisor.startChild("dynamic", child(Counter, 0));
either satisfies AddressOf<typeof Counter> | undefined;
either = await DynamicSupervisor.startChild("dynamic", child(Room, "lobby"));
either = await Supervisor.restartChild("static", "id");
defineServer(import.meta.url, "Follower", {
  init: (_: void, self) => ({ leader: self.pid }),
  casts: { follow: (state) => (state.leader = pid) },
});
