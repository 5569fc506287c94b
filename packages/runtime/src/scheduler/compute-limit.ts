/**
 * Stops a user's code that computes for too long, and nothing else on its thread, by the timeout of `node:vm`.
 *
 * 1. Entering `node:vm` with a timeout starts a thread, so one entry covers a run of handlers. Each handler has its own
 *    deadline, and none begins after `RUN_MS`, so the entry's timeout lies at least `MARGIN_MS` beyond every deadline.
 * 2. A stop must not land in the runtime's own code, which it would leave half done. So the runtime's operations go
 *    through `uninterrupted`, and once a deadline has passed, none of them begins: the code waits there for its stop.
 * 3. A stop can then strike the runtime only in one operation that outlasts the margin, and the caller is told so.
 */
import { AsyncResource, executionAsyncId } from "node:async_hooks";
import type { Script } from "node:vm";
import { realClock } from "../base/clock.ts";
import { clearAsyncScopes } from "./context.ts";

const RUN_MS = 1;
const MARGIN_MS = 25;
/** The most that `node:vm` takes. */
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;
const ENTRY = "hornbeam.computeLimit";

/** True while a user's code runs under a limit. An operation of the runtime then calls itself through `uninterrupted`. */
export let isLimited = false;

let script: Script | undefined;
/** The global object that the script sees. Under Jest it is not this code's. */
let scriptGlobal: object | undefined;
let limitMs = 0;
/** When the entry that is under way began, or 0. */
let enteredAt = 0;
let deadline = 0;

/** How an entry ended: with its work done, or stopped in the user's code or in the runtime's. */
export type EntryEnd = "done" | "stopped" | "stoppedInRuntime";

/** Runs `work`, which calls the user's code through `callLimited`. What `work` throws is passed on. */
export function enterWithLimit(limit: number, work: () => void): EntryEnd {
  script ??= new (process.getBuiltinModule("node:vm").Script)(`globalThis[Symbol.for("${ENTRY}")]()`);
  scriptGlobal ??= process.getBuiltinModule("node:vm").runInThisContext("globalThis") as object;
  let failure: { error: unknown } | undefined;
  Reflect.set(scriptGlobal, Symbol.for(ENTRY), () => {
    // Caught in here, so that whatever comes out of the script is its timeout.
    try {
      work();
    } catch (error) {
      failure = { error };
    }
  });
  limitMs = limit;
  // In a scope of its own, since code that is stopped inside an `AsyncLocalStorage.run` leaves that store set.
  const end = new AsyncResource("hornbeam").runInAsyncScope(runScript);
  Reflect.set(scriptGlobal, Symbol.for(ENTRY), undefined);
  if (end === "done" && failure !== undefined) throw failure.error;
  return end;
}

function runScript(): EntryEnd {
  const scope = executionAsyncId();
  const timeout = Math.min(Math.ceil(limitMs) + RUN_MS + MARGIN_MS, LONGEST_TIMEOUT_MS);
  try {
    enteredAt = realClock();
    script?.runInThisContext({ timeout });
    return "done";
  } catch {
    if (executionAsyncId() !== scope) clearAsyncScopes();
    return isLimited ? "stopped" : "stoppedInRuntime";
  } finally {
    enteredAt = 0;
    isLimited = false;
  }
}

export function isInEntry(): boolean {
  return enteredAt !== 0;
}

/** Whether the entry that is under way has time for another handler. */
export function entryHasTime(): boolean {
  return realClock() - enteredAt < RUN_MS;
}

/** Calls one handler, inside an entry. If the handler passes its limit, this never returns. */
export function callLimited<T>(handler: () => T): T {
  deadline = realClock() + limitMs;
  isLimited = true;
  try {
    return handler();
  } finally {
    leaveLimitedCode();
  }
}

/** Runs an operation of the runtime for code that is under a limit. */
export function uninterrupted<A extends unknown[], T>(operation: (...args: A) => T, ...args: A): T {
  if (!isLimited) return operation(...args);
  leaveLimitedCode();
  try {
    return operation(...args);
  } finally {
    isLimited = true;
  }
}

function leaveLimitedCode(): void {
  if (realClock() >= deadline) for (;;);
  isLimited = false;
}
