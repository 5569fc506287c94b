/**
 * Tells whether a simulation's processes are waiting for the real world, in which case the virtual clock must wait too.
 *
 * Node cannot say what a promise waits for, so this goes by what is under way. A request (a file, DNS, crypto, zlib) or
 * a short timer is sure to end, and is always waited for. A socket, a child process or a long timer may be only idle, so
 * it counts only while some process waits for a promise that is not Hornbeam's, or when nothing else could happen. All
 * of them count for a limited time.
 */
import { createHook } from "node:async_hooks";
import { simulation } from "../internal.ts";

const { currentProcess, realClock } = simulation;

/** How long a socket may be silent, and the longest timer that is always waited for. */
const QUIET_MS = 3000;
const LONGEST_WAIT_MS = 30_000;
/** Some work, such as compiling WebAssembly, cannot be seen. It gets this long before a deadlock is reported. */
const UNSEEN_MS = 100;

const REQUEST = /^(?:FSREQ|GET\w+INFOREQ|QUERYWRAP$|FILEHANDLECLOSEREQ$)/;
const CRYPTO_JOB = /^(?!HTTP).*REQUEST$/;

/** The fields of Node's resources and handles that show whether they are at work. */
interface Resource {
  hasRef?(): boolean;
  _destroyed?: boolean;
  _idleTimeout?: number;
  _repeat?: number | null;
  /** Of a crypto job, only if it is asynchronous. */
  ondone?: unknown;
  /** What zlib is working on. */
  buffer?: unknown;
  fd?: number;
  pid?: number;
  bytesRead?: number;
  bytesWritten?: number;
}

/** "sure" is always waited for, and "likely" if someone may be waiting for it. */
type Odds = "sure" | "likely";

interface Work {
  type: string;
  resource: Resource;
  /** The process that began it, or `NOBODY`. */
  owner: object;
  isWebCrypto: boolean;
}

/** Code that is `detached` belongs to no process, but a process may well be waiting for it. */
const NOBODY = {};

/** What has been begun during the current simulation, by async id. */
const underWay = new Map<number, Work>();
let callbacks = 0;
let watchers = 0;
let isUnwatched = false;

const isTimer = (type: string) => type === "Timeout" || type === "Immediate";

const hook = createHook({
  init(id, type, _trigger, resource) {
    if (type === "PROMISE" || isUnwatched) return;
    const isCrypto = CRYPTO_JOB.test(type);
    if (!(isCrypto || isTimer(type) || type === "ZLIB" || REQUEST.test(type))) return;
    // From Node 24, nothing on such a job tells it from a synchronous one.
    const isWebCrypto = isCrypto && /jobPromise|webcrypto/.test(new Error().stack ?? "");
    underWay.set(id, { type, resource, owner: currentProcess() ?? NOBODY, isWebCrypto });
  },
  after(id) {
    const type = underWay.size === 0 ? undefined : underWay.get(id)?.type;
    // A loop on a timer is no progress, or it would hold the clock for ever.
    if (type === undefined || isTimer(type)) return;
    callbacks++;
    if (type !== "ZLIB") underWay.delete(id);
  },
});

/** For the simulation's own timers. */
export function unwatched(work: () => void): void {
  isUnwatched = true;
  work();
  isUnwatched = false;
}

/** Keeps the hook on for all of `work`, since switching it costs more than a short simulation does. */
export async function watchingIo<T>(work: () => Promise<T>): Promise<T> {
  if (watchers++ === 0) hook.enable();
  try {
    return await work();
  } finally {
    if (--watchers === 0) {
      hook.disable();
      underWay.clear();
    }
  }
}

export class RealIo {
  /** The handles that were open before, or have been waited for in vain, with their traffic at that time. */
  readonly #idle = new WeakMap<Resource, number>();
  /** Those who have gone on setting timers for longer than they were waited for. */
  readonly #pollers = new WeakSet<object>();
  #activity = -1;
  /** When the real world last showed a sign of life, during this wait. */
  #activeAt = 0;
  #stuckAt: number | undefined;

  /** Call it as the simulation starts. */
  begin(): void {
    underWay.clear();
    this.#markHandlesIdle();
  }

  /** Call it whenever no process can run. `isStuck`: no virtual timer is awaited either. */
  isAwaited(isStuck: boolean, isAnyWaitUnknown: () => boolean): boolean {
    const [longest, activity] = this.#survey(isStuck, isAnyWaitUnknown);
    if (longest === 0) {
      this.#activity = -1;
      if (!isStuck) this.#stuckAt = undefined;
      return false;
    }
    const now = realClock();
    this.#stuckAt = undefined;
    if (activity !== this.#activity) [this.#activity, this.#activeAt] = [activity, now];
    if (now - this.#activeAt < longest) return true;
    for (const [id, { type, owner }] of underWay) {
      if (isTimer(type)) this.#pollers.add(owner);
      if (type !== "ZLIB") underWay.delete(id);
    }
    this.#markHandlesIdle();
    this.#activity = -1;
    return false;
  }

  /** Call it before reporting a deadlock, until it says no. */
  mayBeUnseen(): boolean {
    this.#stuckAt ??= realClock();
    return realClock() - this.#stuckAt < UNSEEN_MS;
  }

  /** How long what is under way is worth waiting for, and a number that changes whenever any of it makes progress. */
  #survey(isStuck: boolean, isAnyWaitUnknown: () => boolean): [longest: number, activity: number] {
    const patience = { sure: 0, likely: 0 };
    const add = (odds: Odds, ms: number) => {
      patience[odds] = Math.max(patience[odds], ms);
    };
    for (const [id, { type, resource, owner, isWebCrypto }] of underWay) {
      if (resource._destroyed) underWay.delete(id);
      else if (type === "ZLIB") add("sure", resource.buffer ? LONGEST_WAIT_MS : 0);
      else if (!isTimer(type)) {
        if (!CRYPTO_JOB.test(type) || isWebCrypto || resource.ondone !== undefined)
          add("sure", LONGEST_WAIT_MS);
      } else if (resource.hasRef?.() && !this.#pollers.has(owner)) {
        const ms = resource._idleTimeout ?? 0;
        if (resource._repeat) add("likely", QUIET_MS);
        else if (ms <= QUIET_MS) add("sure", QUIET_MS + UNSEEN_MS);
        else add("likely", Math.min(ms + QUIET_MS, LONGEST_WAIT_MS));
      }
    }
    let activity = callbacks;
    for (const handle of activeHandles()) {
      const traffic = trafficOf(handle);
      if (traffic === undefined || traffic === this.#idle.get(handle)) continue;
      activity += traffic;
      add("likely", handle.pid === undefined ? QUIET_MS : LONGEST_WAIT_MS);
    }
    const { sure, likely } = patience;
    return [likely > sure && (isStuck || isAnyWaitUnknown()) ? likely : sure, activity];
  }

  #markHandlesIdle(): void {
    for (const handle of activeHandles()) this.#idle.set(handle, trafficOf(handle) ?? 0);
  }
}

function activeHandles(): Resource[] {
  return Reflect.get(process, "_getActiveHandles")();
}

/** Undefined for the program's own output and for listening servers, which nobody awaits. */
function trafficOf(handle: Resource): number | undefined {
  if ((handle.fd ?? 3) <= 2 || "listening" in handle) return undefined;
  return (handle.bytesRead ?? 0) + (handle.bytesWritten ?? 0);
}
