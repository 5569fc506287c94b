/**
 * Waking a thread. A sleeper sets its state and then looks for work; a sender publishes its work and
 * then looks at the state. Atomics are sequentially consistent, so one of the two always sees the other.
 */
import { at, Field, markTurn, State, words, write } from "../memory/thread-table.ts";
import { clock } from "../scheduler/clock.ts";

/** Returns whether the thread had been idle. Costs one load if it is awake. */
export function ringDoorbell(thread: number): boolean {
  const bell = at(thread, Field.State);
  if (Atomics.load(words, bell) === State.Awake) return false;
  markTurn(thread, clock());
  const before = Atomics.exchange(words, bell, State.Awake);
  if (before !== State.Awake) Atomics.notify(words, bell);
  return before === State.Idle;
}

/** Says that something has been posted to one of the thread's ports. Nobody listens to those. */
export function raiseMailFlag(thread: number): void {
  write(thread, Field.Mail, 1);
}
