/**
 * Ends a program exactly when it would end on one thread.
 *
 * None of the runtime's threads or ports holds Node open. Instead:
 *
 * 1. A guest (any thread but the host) lets its event loop run dry. Node's `beforeExit` then tells it
 *    that it has no timer or I/O left; it marks itself idle, and pins its loop so as not to end.
 * 2. Whoever wakes an idle thread marks it awake, before becoming idle itself.
 * 3. The host pins its own loop until it has seen every guest idle at one moment.
 */

import { clearInterval, clearTimeout, setInterval, setTimeout } from "node:timers";
import { clock } from "../base/clock.ts";
import { simulator } from "../base/simulator.ts";
import { at, Common, Field, HOST, here, read, State, words } from "../memory/thread-table.ts";
import { inRootContext } from "../scheduler/context.ts";
import { notifyThread } from "./wake-up.ts";

/** Letting the loop run dry costs far more than a sleep, so a guest first waits this long for more work. */
const IDLE_DELAY_MS = 2;
/**
 * If the host's own work goes on for this long after its guests became idle, it wakes them to check again before it
 * ends.
 */
const STALE_MS = 20;

let pin: NodeJS.Timeout | undefined;
let pinned = false;
let unpinnedAt = 0;
let idleDelay: NodeJS.Timeout | undefined;
let idleDelayIsSet = false;
let guests: { keys(): Iterable<number> } = [];

function nothing(): void {}

function pinLoop(): void {
  pin ??= inRootContext(() => setInterval(nothing, 2 ** 30));
  pin.ref();
  pinned = true;
}

function unpinLoop(): void {
  pin?.unref();
  if (pinned) unpinnedAt = clock();
  pinned = false;
}

export function startHostKeepAlive(running: { keys(): Iterable<number> }): void {
  guests = running;
  process.prependListener("beforeExit", confirmIdleness);
}

/** A timer that does not hold Node open may have started work that does, on a thread still marked idle. */
function confirmIdleness(): void {
  if (clock() - unpinnedAt > STALE_MS) for (const guest of guests.keys()) wake(guest);
}

export function startGuestKeepAlive(): void {
  idleDelayIsSet = true;
  idleDelay = inRootContext(() =>
    setTimeout(() => {
      idleDelayIsSet = false;
    }, IDLE_DELAY_MS),
  );
  process.on("beforeExit", becomeIdle);
}

export function stopKeepAlive(): void {
  process.off("beforeExit", becomeIdle).off("beforeExit", confirmIdleness);
  clearInterval(pin);
  clearTimeout(idleDelay);
  pin = idleDelay = undefined;
  pinned = idleDelayIsSet = false;
  guests = [];
}

/** Notes that this thread is at work, even though no other thread woke it. */
export function markActive(): void {
  if (here.id > HOST && read(here.slot, Field.State) === State.Idle) {
    // Only a timer that does not hold Node open can get here; it may be starting work that should.
    notifyThread(here.slot);
    notifyThread(HOST);
  }
}

/** Wakes a thread, and keeps the program alive until that thread is idle again. */
export function wake(thread: number): void {
  if (simulator !== undefined) return;
  const wasIdle = notifyThread(thread);
  if (here.id !== HOST) {
    if (wasIdle) markActive();
  } else if (!pinned) {
    pinLoop();
    // Only the pump unpins the loop. The thread just woken may be gone and never wake the host, so run the pump once.
    notifyThread(HOST);
  }
}

/** Keeps the program alive while a promise is pending on something that Node does not count. */
export async function holdOpen<T>(promise: Promise<T>): Promise<T> {
  const hold = inRootContext(() => setInterval(nothing, 2 ** 30));
  markActive();
  try {
    return await promise;
  } finally {
    clearInterval(hold);
  }
}

/** The pump calls this as it goes to sleep, before its last look for work. */
export function beforeSleep(): void {
  if (here.id !== HOST) {
    idleDelay?.refresh();
    idleDelayIsSet = true;
    unpinLoop();
  } else if (everyGuestIsIdle()) unpinLoop();
  else pinLoop();
}

function everyGuestIsIdle(): boolean {
  const idlings = Atomics.load(words, Common.Idlings);
  for (const guest of guests.keys()) if (read(guest, Field.State) !== State.Idle) return false;
  // During the loop, a guest may have woken one that was already checked and then become idle itself. That changes the
  // count.
  return Atomics.load(words, Common.Idlings) === idlings;
}

function becomeIdle(): void {
  pinLoop();
  Atomics.add(words, Common.Idlings, 1);
  // This fails if the thread has just been woken; the pump will then run and unpin the loop.
  const before = Atomics.compareExchange(words, at(here.slot, Field.State), State.Asleep, State.Idle);
  if (before === State.Asleep) notifyThread(HOST);
}

/** The types of the timers, handles and requests that keep this thread's event loop running, apart from the runtime's. */
export function activeHandles(): string[] {
  const types = process.getActiveResourcesInfo().filter((type) => type !== "Immediate");
  // Node also lists the standard streams, which hold nothing unless they are being read.
  const handles: { fd?: number; isTTY?: boolean; readableFlowing?: boolean | null }[] = Reflect.get(
    process,
    "_getActiveHandles",
  )();
  const idleStreams = handles.filter(
    ({ fd = Infinity, readableFlowing }) => fd <= 2 && (fd > 0 || !readableFlowing),
  );
  const own: string[] = idleStreams.map(({ isTTY }) => (isTTY ? "TTYWrap" : "PipeWrap"));
  if (pinned) own.push("Timeout");
  if (idleDelayIsSet) own.push("Timeout");
  for (const type of own) if (types.includes(type)) types.splice(types.indexOf(type), 1);
  return types;
}
