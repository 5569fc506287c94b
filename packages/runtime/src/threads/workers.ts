/** Starting and ending the operating system's threads. */
import { createRequire } from "node:module";
import { type ResourceLimits, SHARE_ENV, Worker, type WorkerOptions } from "node:worker_threads";
import type { Piscina } from "piscina";
import { config } from "../base/settings.ts";
import { isTaskThread, MAX_DEDICATED } from "../memory/thread-table.ts";
import { AddonWord, endWithAddons, hasAddons, isAwaitingAddons } from "./addons.ts";
import type { Boot } from "./protocol.ts";
import { terminateWorker } from "./termination.ts";

/** How long piscina keeps a thread whose lease has ended, with its modules loaded. */
export const IDLE_THREAD_MS = 10_000;

/** V8 keeps a third of the young generation empty, so a collection can promote 16 MB of this. */
const SURVIVABLE_YOUNG_MB = 24;

export interface Thread {
  /** Resolves once it has stopped, which a thread inside a native call does only when the call returns. */
  end(): Promise<unknown>;
  /** Whether it has stopped its code, and exits once its addons' async calls are done. */
  isAwaitingAddons(): boolean;
  /** The share of time that the thread was busy since this was last asked. */
  utilization(): number;
}

/** Called once, with an error unless a dedicated thread's lease simply came to its end. */
export type OnEnd = (error: Error | undefined) => void;

/** A scheduler or a task thread. `askToExit` has it call `exitAfterAddons`. */
export function startWorker(boot: Boot, onEnd: OnEnd, askToExit: () => void): Thread {
  const { addonWords } = boot;
  const worker = new Worker(new URL("./scheduler-entry.js", import.meta.url), {
    ...workerOptions(),
    name: isTaskThread(boot.id) ? "hornbeam tasks" : "hornbeam scheduler",
    workerData: boot,
    transferList: [boot.noticePort, boot.control],
  });
  let cause: Error | undefined;
  worker.on("error", (error) => {
    cause = error;
  });
  worker.on("exit", (code) => onEnd(cause ?? new Error(`The thread exited with code ${code}`)));
  worker.unref();
  let previous = worker.performance.eventLoopUtilization();
  return {
    end: () =>
      hasAddons(addonWords) ? endWithAddons(worker, addonWords, askToExit) : terminateWorker(worker),
    isAwaitingAddons: () => isAwaitingAddons(addonWords),
    utilization() {
      const now = worker.performance.eventLoopUtilization();
      const { utilization } = worker.performance.eventLoopUtilization(now, previous);
      previous = now;
      return Math.min(1, Math.max(0, utilization || 0));
    },
  };
}

/** Dedicated threads. A lease is one piscina task, which lasts while the thread is in use. */
export class DedicatedPool {
  #pool: Piscina | undefined;
  /** The leases whose threads may not have come up yet, each with the way to fail it. */
  readonly #starting = new Map<Boot, (error: Error) => void>();

  lease(boot: Boot, onEnd: OnEnd, askToExit: () => void): Thread {
    this.#pool ??= createPool((error) => this.#failStarting(error));
    const { addonWords } = boot;
    const pool = this.#pool;
    const controller = new AbortController();
    const transferList = [boot.noticePort, boot.control];
    this.#starting.set(boot, onEnd);
    pool
      .run(boot, { transferList, signal: controller.signal })
      .then(() => onEnd(undefined), onEnd)
      .finally(() => this.#starting.delete(boot));
    const end = () => {
      const workerId = Atomics.load(addonWords, AddonWord.WorkerId);
      const withAddons = hasAddons(addonWords) && pool.threads.find(({ threadId }) => threadId === workerId);
      if (withAddons) return endWithAddons(withAddons, addonWords, askToExit);
      // Piscina does not say which thread has a task, but drops it at once when the task is aborted.
      const before = pool.threads;
      controller.abort();
      const kept = new Set(pool.threads);
      return Promise.all(before.filter((worker) => !kept.has(worker)).map(terminateWorker));
    };
    return { end, isAwaitingAddons: () => isAwaitingAddons(addonWords), utilization: () => 0 };
  }

  /** When a thread fails before it is ready, piscina keeps the task that was meant for it queued for ever. */
  #failStarting(error: Error): void {
    if (this.#pool?.queueSize === 0) return;
    for (const [{ addonWords }, fail] of this.#starting)
      if (Atomics.load(addonWords, AddonWord.WorkerId) === 0) fail(error);
  }

  close(): void {
    this.#pool?.destroy().catch(() => {});
  }
}

function createPool(onError: (error: Error) => void): Piscina {
  // Loaded on first need: most programs never ask for a dedicated thread.
  const { Piscina } = createRequire(import.meta.url)("piscina") as typeof import("piscina");
  const pool = new Piscina({
    ...workerOptions(),
    filename: new URL("./dedicated-entry.cjs", import.meta.url).href,
    minThreads: 0,
    maxThreads: MAX_DEDICATED * 2,
    idleTimeout: IDLE_THREAD_MS,
    atomics: "disabled",
    recordTiming: false,
    loadBalancer(_task, workers) {
      const free = workers.find((worker) => worker.currentUsage === 0);
      if (free !== undefined) queueMicrotask(() => unref(free));
      return free ?? null;
    },
  });
  pool.on("error", onError);
  return pool;
}

/**
 * Piscina holds Node open while a task runs, but a lease may be only a process waiting for a message.
 * It has no option for that, so this reaches its record of the worker; a test guards the assumption.
 */
function unref(worker: object): void {
  for (const key of Object.getOwnPropertySymbols(worker)) Reflect.get(worker, key)?.unref?.();
}

function workerOptions(): Pick<WorkerOptions, "execArgv" | "resourceLimits"> & {
  argv: string[];
  env: typeof SHARE_ENV;
} {
  return {
    // By default a thread gets a copy, which would miss later changes.
    env: SHARE_ENV,
    // A module that reads the command line at its top level must find it here too.
    argv: process.argv.slice(2),
    ...(config.resourceLimits && { resourceLimits: survivable(config.resourceLimits) }),
    // Threads inherit Node's flags best when none are passed. But --input-type, which goes with --eval,
    // would stop them from loading a file.
    ...(process.execArgv.some((flag) => flag.startsWith("--input-type")) && { execArgv: [] }),
  };
}

/**
 * Node lets a thread overshoot its heap limit by 16 MB while it ends it, and past that aborts the program.
 * One collection can promote all that is young, and Node's own size for that is up to 192 MB.
 */
function survivable(limits: ResourceLimits): ResourceLimits {
  if (limits.maxOldGenerationSizeMb === undefined) return limits;
  return { ...limits, maxYoungGenerationSizeMb: limits.maxYoungGenerationSizeMb ?? SURVIVABLE_YOUNG_MB };
}
