import { call, cast, exited, kill, send, sendAfter, spawn, Task, whereis } from "hornbeam";
import { KeyedSupervisor, keyed, Supervisor } from "hornbeam/supervisor";
import { describe, expect, it } from "vitest";
import { double } from "../runtime/fixtures.js";
import { channel, logs, onEveryLayout, rejectionOf, thrownBy, useRuntime } from "../support/runtime.ts";
import { chatters, Room } from "./keyed-fixtures.js";

const room = (key) => keyed(Room, key);

function journal() {
  const entries = channel();
  const listen = async (self) => {
    for (;;) entries.put(await self.receive());
  };
  spawn(listen, undefined, { name: "journal" });
  return entries;
}

onEveryLayout("a keyed supervisor", (schedulers) => {
  it("starts one server for each key, by its first call, cast, message or timer", async () => {
    const supervisor = await KeyedSupervisor.start(Room);
    const keys = ["", "a", "a\0b", "<n.0.0.1>", "__proto__", "\ud800", "長".repeat(5000)];
    expect(await Promise.all([...keys, ...keys].map((key) => call(room(key), "key")))).toEqual([
      ...keys,
      ...keys,
    ]);
    cast(room("b"), "say", 1);
    send(room("b"), 2);
    send(room("c"), 3);
    expect([await call(room("b"), "said"), await call(room("a"), "callOther", room("c"))]).toEqual([
      [1, 2],
      "c",
    ]);
    const entries = journal();
    sendAfter(room("d"), 4, 1);
    expect(await entries.next()).toEqual(["init", "d"]);
    expect((await KeyedSupervisor.keys(Room)).sort()).toEqual([...keys, "b", "c", "d"].sort());
    expect(await Supervisor.countChildren(supervisor)).toMatchObject({ active: 10 });
  });

  it("spreads the keys over the schedulers, or keeps them where it is told to", async () => {
    const threads = async (placement) => {
      await KeyedSupervisor.start(Room, { placement });
      const places = await Promise.all(Array.from({ length: 20 }, (_, n) => call(room(`${n}`), "where")));
      await KeyedSupervisor.stop(Room);
      return new Set(places.map(({ threadId }) => threadId)).size;
    };
    expect([await threads(undefined), await threads(1), await threads("main")]).toEqual([
      schedulers || 1,
      1,
      1,
    ]);
  });

  it("loses and reorders nothing, and overlaps no two servers, however senders race with stops", async () => {
    const entries = journal();
    await KeyedSupervisor.start(Room, { stopAfterIdle: 1 });
    const [keys, count] = [["a", "b", "c"], 150];
    const chatter = (placement, who) =>
      Task.async(chatters, { who, addresses: keys.map(room), count }, { placement });
    await Promise.all(["main", 0, 1, "auto"].map(chatter));
    await KeyedSupervisor.stop(Room);
    send("journal", "end");
    const all = [];
    while (all.at(-1) !== "end") all.push(await entries.next());
    for (const key of keys) {
      const own = all.filter((entry) => entry !== "end" && entry[1] === key);
      expect(own.length).toBeGreaterThan(20);
      expect(own.map(([kind]) => kind)).toEqual(
        own.map((_, index) => (index % 2 === 0 ? "init" : "terminate")),
      );
      const said = own.flatMap((entry) => entry[3] ?? []);
      for (const who of [0, 1, 2, 3])
        expect(said.filter(([sender]) => sender === who).map(([, n]) => n)).toEqual([...Array(count).keys()]);
    }
    expect(logs).toEqual([]);
  });

  it("stops an idle server with terminate, but not one that is busy or owes a reply", async () => {
    const entries = journal();
    await KeyedSupervisor.start(Room, { stopAfterIdle: 10 });
    cast(room("a"), "say", "kept");
    const answers = [call(room("a"), "sleep", 60), call(room("a"), "later", 60)];
    expect(await Promise.all(answers)).toEqual([undefined, "at last"]);
    expect(await entries.take(2)).toEqual([
      ["init", "a"],
      ["terminate", "a", "normal", ["kept"]],
    ]);
    expect(await call(room("a"), "said")).toEqual([]);
  });

  it("gives what waited behind a crash to the next server, apart from what was sent to the pid", async () => {
    await KeyedSupervisor.start(Room, { name: "rooms" });
    const crash = rejectionOf(call(room("a"), "crash"));
    cast(room("a"), "say", "after");
    const said = call(room("a"), "said");
    expect([(await crash).reason.message, await said]).toEqual(["crashed", ["after"]]);
    expect(logs.map(({ details }) => details)).toMatchObject([{ label: "Room", supervisor: "rooms" }]);
    cast(room("a"), "remindSelf");
    expect(await call(room("a"), "said")).toEqual([]);
    const { pid } = await call(room("a"), "where");
    kill(pid);
    await exited(pid);
    expect((await call(room("a"), "where")).pid).not.toBe(pid);
  });

  it("fails those who wait for a start that fails, and lets no slow init hold up another key", async () => {
    const entries = journal();
    await KeyedSupervisor.start(Room, { placement: 0 });
    cast(room("hangs"), "say", 1);
    for (const _ of [1, 2])
      expect(await rejectionOf(call(room("fails"), "key"))).toMatchObject({
        code: "start_failed",
        message: 'keyed(Room, "fails") failed to start: RangeError: no such room',
      });
    expect((await rejectionOf(call(room("ignores"), "key"))).code).toBe("ignored");
    expect(await call(room("a"), "key")).toBe("a");
    expect((await entries.take(5)).map(([, key]) => key)).toEqual([
      "hangs",
      "fails",
      "fails",
      "ignores",
      "a",
    ]);
    expect(logs).toHaveLength(2);
  });

  it("stops a key after the messages that it has, and starts none to stop it", async () => {
    const entries = journal();
    await KeyedSupervisor.start(Room);
    await KeyedSupervisor.stopKey(Room, "absent");
    cast(room("a"), "say", 1);
    const stops = Promise.all([1, 2].map(() => KeyedSupervisor.stopKey(Room, "a")));
    cast(room("a"), "say", 2);
    await stops;
    expect(await entries.take(3)).toEqual([
      ["init", "a"],
      ["terminate", "a", "shutdown", [1]],
      ["init", "a"],
    ]);
    expect(await call(room("a"), "said")).toEqual([2]);
  });

  it("keeps a message that arrives just as a timer stops its server", async () => {
    const entries = journal();
    await KeyedSupervisor.start(Room);
    cast(room("a"), "stopWithMessage", "kept");
    expect((await entries.take(3))[2]).toEqual(["init", "a"]);
    expect(await call(room("a"), "said")).toEqual(["kept"]);
  });

  it("gives up on a server that keeps stopping before any message, and says what it dropped", async () => {
    await KeyedSupervisor.start(Room);
    cast(room("quits"), "say", 1);
    expect((await rejectionOf(call(room("quits"), "key"))).message).toContain("took no message");
    expect(logs.map(({ message }) => message)).toEqual([expect.stringContaining("were dropped")]);
  });

  it("kills a server whose terminate hangs, so that its key can start again", async () => {
    await KeyedSupervisor.start(Room, { shutdown: 200 });
    await call(room("a"), "key");
    cast(room("a"), "hangOnStop");
    await KeyedSupervisor.stopKey(Room, "a");
    expect([await call(room("a"), "key"), logs[0].message]).toEqual([
      "a",
      expect.stringContaining("had not stopped within 200 ms"),
    ]);
  });

  it("refuses a key past maxChildren, until another has stopped", async () => {
    await KeyedSupervisor.start(Room, { maxChildren: 3 });
    for (const key of ["a", "b", "c"]) await call(room(key), "key");
    expect((await rejectionOf(call(room("d"), "key"))).code).toBe("max_children");
    await KeyedSupervisor.stopKey(Room, "a");
    expect(await call(room("d"), "key")).toBe("d");
  });

  it("as a child, stops its servers after their messages, and kills those that outstay its shutdown", async () => {
    const entries = journal();
    const root = await Supervisor.start([KeyedSupervisor.child(Room, { shutdown: 300 })]);
    cast(room("stuck"), "hangOnStop");
    const ends = await Promise.all(["stuck", "a"].map((key) => call(room(key), "where"))).then((places) =>
      places.map(({ pid }) => exited(pid)),
    );
    cast(room("a"), "say", "last");
    await Supervisor.stop(root);
    expect(await Promise.all(ends)).toEqual(["killed", "shutdown"]);
    expect((await entries.take(3))[2]).toEqual(["terminate", "a", "shutdown", ["last"]]);
    expect((await rejectionOf(call(room("a"), "key"))).message).toMatch(
      /keyed\(Room, "a"\).*Start a KeyedSupervisor/,
    );
  });

  it("takes its servers with it if it is killed, and its successor starts others", async () => {
    const first = await KeyedSupervisor.start(Room);
    const { pid } = await call(room("a"), "where");
    const end = exited(pid);
    kill(first);
    await KeyedSupervisor.start(Room);
    expect(await end).toBe("killed");
    expect((await call(room("a"), "where")).pid).not.toBe(pid);
  });

  it("says what is wrong with a mistaken use", async () => {
    expect(thrownBy(() => send(room("a"), 1)).code).toBe("noproc");
    expect(thrownBy(() => keyed(Room, 1)).message).toContain("key must be a string");
    expect(thrownBy(() => keyed(double, "a")).message).toContain("a server definition");
    expect(thrownBy(() => whereis(room("a"))).message).toContain("names a key and not a process");
    expect((await rejectionOf(KeyedSupervisor.keys(Room))).code).toBe("noproc");
    for (const placement of ["dedicated", "cluster"])
      expect((await rejectionOf(KeyedSupervisor.start(Room, { placement }))).code).toBe("invalid_option");
    const pid = await KeyedSupervisor.start(Room);
    expect(await rejectionOf(KeyedSupervisor.start(Room))).toMatchObject({ code: "already_started", pid });
    expect(await call(room("a"), "callSelf")).toBe("calling_self");
    expect(thrownBy(() => cast(room("a"), "say", () => {})).code).toBe("not_copyable");
  });
});

describe("a key whose thread is lost", () => {
  useRuntime();

  it("fails its callers, no longer counts, and starts again on the new thread", async () => {
    await KeyedSupervisor.start(Room, { placement: 0, maxChildren: 1 });
    expect((await rejectionOf(call(room("a"), "loseThread"))).reason).toBe("scheduler_down");
    expect([await call(room("b"), "key"), await KeyedSupervisor.keys(Room)]).toEqual(["b", ["b"]]);
  });
});
