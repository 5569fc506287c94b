import { Field, HOST, heldFor, here, placeOf, read } from "../memory/thread-table.ts";
import { wake } from "../transport/liveness.ts";

/** The main thread and the schedulers that have been started. */
export function runningThreads(): (number | "main")[] {
  return runningSlots().map((slot) => placeOf(slot) as number | "main");
}

/** Those of them that have not come round their loop for `ms`. Call it regularly: each call arms the next. */
export function stuckThreads(ms: number): (number | "main")[] {
  const others = runningSlots().filter((slot) => slot !== here.slot);
  // A thread seized from a timer or I/O still seems asleep; a ring that it ignores gives it away.
  for (const slot of others) wake(slot);
  return others.filter((slot) => heldFor(slot) > ms).map((slot) => placeOf(slot) as number | "main");
}

function runningSlots(): number[] {
  const slots = Array.from({ length: here.schedulers + 1 }, (_, slot) => slot);
  return slots.filter((slot) => slot === HOST || read(slot, Field.Started) === 1);
}
