import { EventSource, here, SharedTable } from "../../../runtime/src/internal.ts";

/** Where `runApplication` has got to. It is "draining" from the first signal. */
export type ApplicationPhase = "booting" | "running" | "draining";

const table = new SharedTable("application");
const changed = new EventSource("application.phase");

/** From any thread. Undefined in a program that does not use `runApplication`. */
export function applicationPhase(): ApplicationPhase | undefined {
  return here.id < 0 ? undefined : (table.get("phase") as ApplicationPhase | undefined);
}

export function enterPhase(phase: ApplicationPhase): void {
  if (here.id < 0 || applicationPhase() === "draining") return;
  table.set("phase", phase);
  if (changed.observed) changed.emit({ phase });
}
