/**
 * Waking a thread. A sleeper sets its state and then looks for work; a sender publishes its work and
 * then looks at the state. Atomics are sequentially consistent, so one of the two always sees the other.
 */

import { clock } from "../base/clock.ts";
import { at, Field, markTurn, State, words, write } from "../memory/thread-table.ts";

/** Returns whether the thread had been idle. Costs one load if it is awake. */
export function notifyThread(thread: number): boolean {
  const state = at(thread, Field.State);
  if (Atomics.load(words, state) === State.Awake) return false;
  markTurn(thread, clock());
  const before = Atomics.exchange(words, state, State.Awake);
  if (before !== State.Awake) Atomics.notify(words, state);
  return before === State.Idle;
}

/** Tells a thread's pump that something has been posted to one of its ports, which have no `message` listeners. */
export function flagPorts(thread: number): void {
  write(thread, Field.PortsFlag, 1);
}
