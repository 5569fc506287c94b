/** Starting the runtime on first use, and stopping it. */
import { nanoid } from "nanoid";
import { refuseWhileImporting } from "../definition/loader.ts";
import { failure } from "../errors/hornbeam-error.ts";
import { createTableMemory } from "../memory/table.ts";
import { createThreadTable, HOST, here } from "../memory/thread-table.ts";
import { inRootContext } from "../scheduler/context.ts";
import { attach } from "../threads/attachment.ts";
import { Host } from "../threads/host.ts";
import { isGuestThread, role } from "../threads/role.ts";
import { applyConfig } from "./configure.ts";
import { settings } from "./settings.ts";

export function ensureRunning(): void {
  if (here.id >= 0) return;
  if (isGuestThread()) throw failure("noproc", "This dedicated thread has retired, so it can start nothing");
  const schedulers = applyConfig();
  const node = {
    name: nanoid(10),
    schedulers,
    settings,
    threadTable: createThreadTable(schedulers),
    tableMemory: createTableMemory(),
  };
  inRootContext(() => attach(node, HOST, new Host(node)));
}

/** Everything that starts a process calls this first. */
export function prepareToStart(caller: string): void {
  refuseWhileImporting(caller);
  ensureRunning();
}

/** Ends every process, with "shutdown", and every thread. The next use starts afresh. */
export function shutdown(): Promise<void> {
  return here.id < 0 ? Promise.resolve() : inRootContext(() => role.control.shutdown());
}
