/**
 * Runs a guest's `process.on("exit")` listeners before the thread is ended, which Node does only for a worker that
 * ends by itself. Loggers flush their buffers there.
 */
import { setTimeout as pause } from "node:timers/promises";
import { clock } from "../base/clock.ts";
import { Field, here, isBlocked, isFenced, read, write } from "../memory/thread-table.ts";
import { muteStrays, reportStray } from "../report/log.ts";
import { sleep } from "./guest-output.ts";

/** The values of `Field.ExitHooks`. */
const Hooks = { None: 0, Pending: 1, Running: 2 } as const;

const LONGEST_WRITE_WAIT_MS = 500;
/** At the program's exit, the host waits this long for all threads' hooks, and this long for a blocked thread to begin. */
const LONGEST_EXIT_WAIT_MS = 5000;
const BLOCKED_MS = 100;

let hasHooks: boolean | undefined;

/** On a guest. A dedicated thread calls it for each lease. */
export function watchExitHooks(): void {
  if (hasHooks === undefined) {
    // The first use of this stream adds a listener of Node's own, which is not worth waiting for.
    void process.stdout;
    hasHooks = process.listeners("exit").some(({ name }) => name !== "flushSync");
    process.on("newListener", (event) => {
      if (event !== "exit" || hasHooks) return;
      hasHooks = true;
      publishHooks(Hooks.Pending);
    });
  }
  if (hasHooks) publishHooks(Hooks.Pending);
}

export function hasExitHooks(): boolean {
  return hasHooks === true;
}

/** For a guest that is about to be ended. An async logger may still be writing to its file, so that is waited for first. */
export async function runExitHooks(code = 0): Promise<void> {
  publishHooks(Hooks.Running);
  const deadline = clock() + LONGEST_WRITE_WAIT_MS;
  while (process.getActiveResourcesInfo().some((type) => type.startsWith("FSReq")) && clock() < deadline)
    await pause(1);
  const listeners = process.rawListeners("exit");
  process.removeAllListeners("exit");
  for (const listener of listeners) {
    try {
      listener.call(process, code);
    } catch (error) {
      reportStray(undefined, error);
    }
  }
  // Code that runs on finds its logger closed, and on the main thread it would not have run at all.
  muteStrays();
  publishHooks(Hooks.None);
}

function publishHooks(state: number): void {
  if (here.id >= 0 && !isFenced(here.id)) write(here.slot, Field.ExitHooks, state);
}

/** For the host's own exit, when it can only block. `ask` has a thread call `runExitHooks`. */
export function awaitExitHooks(
  threads: number[],
  ask: (thread: number) => void,
  meanwhile: () => void,
): void {
  const withHooks = threads.filter((thread) => read(thread, Field.ExitHooks) !== Hooks.None);
  for (const thread of withHooks) ask(thread);
  const isWorthWaitingFor = (thread: number) => {
    const state = read(thread, Field.ExitHooks);
    return state === Hooks.Running || (state === Hooks.Pending && !isBlocked(thread, BLOCKED_MS));
  };
  for (
    const deadline = clock() + LONGEST_EXIT_WAIT_MS;
    withHooks.some(isWorthWaitingFor) && clock() < deadline;
    sleep()
  )
    meanwhile();
  meanwhile();
}
