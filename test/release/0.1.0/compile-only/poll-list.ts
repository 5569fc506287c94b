// Follows a changing list. Each second a server fetches BASE/items, a JSON array of ids, without ever waiting
// for it; and each id on the list has a poller of its own for BASE/items/ID. Ctrl-C stops it.
// Run it with: npx tsx examples/poll-list.ts BASE
import { defineServer, type Self, send, sendEvery, Task, type TaskDone, whereis } from "hornbeam";
import { child, DynamicSupervisor, periodic, runApplication } from "hornbeam/supervisor";

async function fetchJson(url: string, self: Self): Promise<unknown> {
  const response = await fetch(url, { signal: AbortSignal.any([self.signal, AbortSignal.timeout(5000)]) });
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return response.json();
}

async function startPoller(base: string, id: string): Promise<void> {
  const poller = periodic(fetchJson, `${base}/items/${encodeURIComponent(id)}`, {
    name: `poller ${id}`,
    every: 1000,
    onOutcome: (outcome) =>
      console.log(`${JSON.stringify(id)} is ${outcome.ok ? JSON.stringify(outcome.value) : "unreachable"}`),
  });
  await DynamicSupervisor.startChild("pollers", poller);
}

async function stopPoller(id: string): Promise<void> {
  const pid = whereis(`poller ${id}`);
  if (pid !== undefined) await DynamicSupervisor.terminateChild("pollers", pid);
  console.log(`${JSON.stringify(id)} is gone`);
}

const Watcher = defineServer(import.meta.url, "Watcher", {
  init(base: string, self) {
    send(self.pid, "tick");
    sendEvery(self.pid, "tick", 1000);
    return { base, ids: new Set<string>(), fetching: false };
  },

  async info(state, message, self) {
    if (message === "tick") {
      // The outcome comes back as a message, so the server is free meanwhile, and a failure cannot harm it.
      if (!state.fetching) Task.start(fetchJson, `${state.base}/items`, { notify: self.pid });
      state.fetching = true;
      return;
    }
    const { outcome } = message as TaskDone;
    state.fetching = false;
    if (!outcome.ok || !Array.isArray(outcome.value)) return console.log("The list is unavailable");
    const ids = new Set(outcome.value.map(String));
    for (const id of ids) if (!state.ids.has(id)) await startPoller(state.base, id);
    for (const id of state.ids) if (!ids.has(id)) await stopPoller(id);
    state.ids = ids;
  },
});

const [base] = process.argv.slice(2);
if (base === undefined) console.error("Usage: poll-list.ts BASE");
else {
  // The pollers' specs hold closures, so the watcher runs on the same thread as their supervisor.
  const children = [
    DynamicSupervisor.child({ name: "pollers" }),
    child(Watcher, base, { placement: "main" }),
  ];
  await runApplication(children, { strategy: "one_for_all" });
}
