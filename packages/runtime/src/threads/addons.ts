/**
 * Ends a thread that has loaded a native addon.
 *
 * When Node ends a thread, it still completes the addons' async calls, at a point where they cannot call JavaScript. Most
 * addons then throw a C++ exception, which aborts the program. Node cannot say whether such a call is under way, except
 * by its event loop not being empty. So the thread stops running its code, lets go of everything else that holds the
 * loop, and exits when the loop is empty. This leans on Node's internals, and a test runs it with bcrypt.
 */
import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";
import type { Worker } from "node:worker_threads";
import { clock } from "../base/clock.ts";
import { here, SCRATCH_SLOT } from "../memory/thread-table.ts";
import { clearAsyncScopes } from "../scheduler/context.ts";
import { stopKeepAlive } from "../transport/keep-alive.ts";
import { stopPump } from "../transport/pump.ts";
import { evaluateOn } from "./inspector.ts";
import { terminateWorker } from "./termination.ts";

/** The words that a thread shares with the host for this. */
export const AddonWord = { IsLoaded: 0, IsExiting: 1, WorkerId: 2 } as const;
export const ADDON_WORDS = 3;

/** After this the thread is ended whatever it has under way, since an addon can hold the event loop for ever. */
const LONGEST_WAIT_MS = 10_000;
/** How long a thread gets to respond by itself before the host checks whether its code is blocking it. */
const RESPONSE_MS = 20;
/** The inspector's next message must arrive before the blocking code runs on, and opens an async scope again. */
const HANDOVER_MS = 10;
const HOOK = "hornbeam.addons";

let shared: Int32Array | undefined;
let isLoaded = false;

/** On a guest. A dedicated thread calls it for each lease. */
export function watchForAddons(words: Int32Array): void {
  if (shared === undefined) {
    isLoaded = Object.keys(createRequire(import.meta.url).cache).some((file) => file.endsWith(".node"));
    const { dlopen } = process;
    process.dlopen = (...args) => {
      isLoaded = true;
      Atomics.store(shared as Int32Array, AddonWord.IsLoaded, 1);
      return dlopen.apply(process, args);
    };
    Reflect.set(globalThis, Symbol.for(HOOK), { isInterrupting, prepareToBeStopped });
  }
  shared = words;
  Atomics.store(words, AddonWord.WorkerId, process.getBuiltinModule("node:worker_threads").threadId);
  Atomics.store(words, AddonWord.IsLoaded, Number(isLoaded));
}

/** On a guest: `process.exit` that is safe with addons. */
export function exitThread(): void {
  if (isLoaded) exitAfterAddons();
  else process.exit();
}

export function exitAfterAddons(): void {
  if (Atomics.exchange(shared as Int32Array, AddonWord.IsExiting, 1) === 1) return;
  stopPump();
  stopKeepAlive();
  // Its slot may soon be another thread's.
  Object.assign(here, { id: -1, slot: SCRATCH_SLOT });
  releaseEventLoop();
  process.removeAllListeners("beforeExit").on("beforeExit", () => process.exit());
  stopPromises();
}

function releaseEventLoop(): void {
  const handles: { unref?(): void; listening?: boolean; close?(): void }[] = Reflect.get(
    process,
    "_getActiveHandles",
  )();
  for (const handle of handles) {
    handle.unref?.();
    // A restarted process may want its port.
    if (handle.listening) handle.close?.();
  }
  // Timers cannot be listed, but Node only counts how many hold the loop. `ref` does not count a timer that is marked
  // destroyed, so each round lowers that count by one. The spare rounds are for timers that callbacks may yet set.
  const timer = setTimeout(() => {}, LONGEST_WAIT_MS * 2).unref();
  const holding = process.getActiveResourcesInfo().filter((type) => type === "Timeout").length;
  for (let round = 0; round < holding + 1000; round++) {
    Reflect.set(timer, "_destroyed", true);
    timer.ref();
    Reflect.set(timer, "_destroyed", false);
    timer.unref();
  }
}

/**
 * Keeps every `await` on this thread from continuing, so that its code starts no new call. Node runs promises only once
 * its queue of ticks is empty, and a tick that queues the next and then throws keeps that from ever happening.
 */
function stopPromises(): void {
  const error = new Error("This thread is ending");
  const tick = () => {
    process.nextTick(tick);
    throw error;
  };
  const { emit } = process;
  // Defined and not assigned, so that these errors are not reported as stray.
  Object.defineProperty(process, "emit", {
    value: (event: string, ...args: unknown[]) =>
      event.startsWith("uncaughtException") || Reflect.apply(emit, process, [event, ...args]),
  });
  process.setUncaughtExceptionCaptureCallback(null);
  // Node sets an immediate after each uncaught error, which would keep the loop from emptying.
  Reflect.set(process.getBuiltinModule("node:timers"), "setImmediate", () => {});
  process.nextTick(tick);
}

/** Run by the inspector: whether it has interrupted other code, in which case the stack goes on below its own frames. */
function isInterrupting(): boolean {
  return (new Error().stack?.split("\n").length ?? 0) > 3;
}

function prepareToBeStopped(): void {
  exitAfterAddons();
  clearAsyncScopes();
  for (const end = clock() + HANDOVER_MS; clock() < end; );
}

/** On the host: ends a worker, and resolves once it has stopped. `askToExit` has it call `exitAfterAddons`. */
export async function endWithAddons(worker: Worker, words: Int32Array, askToExit: () => void): Promise<void> {
  let hasExited = worker.threadId < 0;
  const exited = new Promise((resolve) => (hasExited ? resolve(0) : worker.once("exit", resolve))).then(
    () => {
      hasExited = true;
    },
  );
  // Otherwise the program could end first, which would end the thread just as abruptly.
  worker.ref();
  askToExit();
  const hook = `globalThis[Symbol.for("${HOOK}")]`;
  for (const end = clock() + LONGEST_WAIT_MS; !hasExited && clock() < end; ) {
    await Promise.race([exited, sleep(RESPONSE_MS)]);
    if (hasExited || Atomics.load(words, AddonWord.IsExiting) === 1) continue;
    if (await evaluateOn(worker.threadId, `${hook}.isInterrupting()`))
      await evaluateOn(worker.threadId, `${hook}.prepareToBeStopped()`, { thenTerminate: true });
  }
  if (!hasExited) await terminateWorker(worker);
}

export function hasAddons(words: Int32Array): boolean {
  return Atomics.load(words, AddonWord.IsLoaded) === 1;
}

export function isAwaitingAddons(words: Int32Array): boolean {
  return Atomics.load(words, AddonWord.IsExiting) === 1;
}
