import { exited, kill } from "hornbeam";
import { expect } from "vitest";
import { actor } from "../support/runtime.ts";

const sorted = (events) => events.map((event) => JSON.stringify(event)).sort();

/** `settle` waits for signals that are still on their way, where nothing else orders them. */
export async function replaySignals(
  { case: number, processes: ids, trapping, steps },
  place,
  settle = () => {},
) {
  const actors = Object.fromEntries(ids.map((id, n) => [id, actor(place(n + number))]));
  const idOf = (pid) => ids.find((id) => actors[id].pid === pid);
  const deaths = Object.fromEntries(ids.map((id) => [id, exited(actors[id].pid)]));
  const alive = new Set(ids);
  const monitors = {};
  await Promise.all(ids.map((id) => actors[id].ask("trap", trapping.includes(id))));

  /** Undefined if the process dies instead of answering. */
  const ask = (id, ...command) =>
    Promise.race([actors[id].ask(...command), deaths[id].then(() => undefined)]);

  async function perform({ op, by, to, on, reason }) {
    const target = actors[to]?.pid;
    monitors[by + to] ??= [];
    const refs = monitors[by + to];
    if (op === "monitor") refs.push(await ask(by, op, target));
    else if (op === "demonitor") await (refs.length > 0 && ask(by, op, refs.pop()));
    else if (op === "trap") await ask(by, op, on);
    else if (op === "signal") await ask(by, "sendExit", target, reason);
    else await ask(by, op, op === "exit" ? reason : target);
  }

  for (const [index, step] of steps.entries()) {
    await perform(step);
    const events = [];
    for (const [id, kind] of step.then) {
      if (kind !== "died") continue;
      events.push([id, "died", await deaths[id]]);
      alive.delete(id);
    }
    await settle();
    // Each survivor answers, so a death that should not have happened shows as well as an extra message.
    for (const id of alive) {
      const expected = step.then.filter(([who]) => who === id).length;
      const messages = [];
      while (messages.length < expected) messages.push(await actors[id].next());
      const rest = await Promise.race([
        actors[id].unseen(),
        deaths[id].then((reason) => [{ type: "died", reason }]),
      ]);
      for (const { type, from, pid, reason } of [...messages, ...rest])
        events.push([id, type, idOf(from ?? pid), reason]);
    }
    expect(sorted(events), `step ${index}: ${JSON.stringify(step)}`).toEqual(sorted(step.then));
  }
  for (const id of alive) kill(actors[id].pid);
  await Promise.all(Object.values(deaths));
}
