import { MessagePort } from "node:worker_threads";
import type { Boot } from "../threads/protocol.ts";
import { DedicatedGuest, shareRuntimeWithRequire } from "./core.ts";

shareRuntimeWithRequire();

let piscinaPorts: MessagePort[] | undefined;

/** The task that piscina runs: one lease. */
export async function lease(boot: Boot): Promise<void> {
  // Piscina's own ports would keep this thread from ever seeming idle, and it does not expose them.
  // Before any user code has run, they are the only ports that hold the loop.
  piscinaPorts ??= (process as unknown as { _getActiveHandles(): object[] })
    ._getActiveHandles()
    .filter((handle) => handle instanceof MessagePort);
  for (const port of piscinaPorts) port.unref();
  await new DedicatedGuest(boot).serve();
  for (const port of piscinaPorts) port.ref();
}
