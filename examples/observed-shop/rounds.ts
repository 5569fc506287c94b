// What the demo shows: a task that never yields delays no server, and killing it harms none.
import { call, cast, defineTask, type Pid, type Self, send, whereis } from "hornbeam";
import { TaskSupervisor } from "hornbeam/supervisor";
import { PAYMENTS, RECEIPTS, STOCK } from "./shop.ts";
import { describeCalls, mark, plot, say } from "./terminal.ts";

const PHASE_MS = 5000;
const SERVERS = [STOCK, PAYMENTS, RECEIPTS];

/** It has no placement, so it runs on a task thread. */
const endlessReport = defineTask(import.meta.url, "endless report", (parent: Pid<unknown>) => {
  send(parent, "begun");
  for (;;);
});

export async function rounds(self: Self): Promise<void> {
  for (;;) {
    // A crash for the page to show. It comes long before the task, so that it is not taken for the task's doing.
    cast(PAYMENTS, "hangUp");
    say(`With no task:    ${describeCalls(await timeCalls(self, self.sleep(PHASE_MS)))}`);

    const pids = SERVERS.map((name) => whereis(name));
    say(`Beside the task: ${describeCalls(await timeCalls(self, runAndKill(self)))}`);
    say(`After the kill:  ${describeCalls(await timeCalls(self, self.sleep(PHASE_MS / 2)))}`);

    // A server that had been restarted would have a new pid.
    const lost = SERVERS.filter((name, index) => whereis(name) !== pids[index]);
    say(`Servers lost or restarted since the task started: ${lost.length} of ${SERVERS.length}.`);
  }
}

async function runAndKill(self: Self): Promise<void> {
  const task = TaskSupervisor.async("reports", endlessReport, self.pid);
  await self.receive();
  mark("started");
  say("Started an endless task.");
  await self.sleep(PHASE_MS);

  const start = performance.now();
  await task.shutdown("brutal_kill");
  mark("killed");
  say(`Killed the task in ${Math.round(performance.now() - start)} ms.`);
}

/** Calls the stock server again and again until `phase` is over, and gives the milliseconds that each call took. */
async function timeCalls(self: Self, phase: Promise<unknown>): Promise<number[]> {
  const latencies: number[] = [];
  let isOver = false;
  void phase.finally(() => {
    isOver = true;
  });
  while (!isOver) {
    const start = performance.now();
    await call(STOCK, "reserve");
    const latency = performance.now() - start;
    latencies.push(latency);
    plot(latency);
    await self.sleep(10);
  }
  return latencies;
}
