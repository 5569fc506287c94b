/** The processes of this thread that have more to show an observer than any process has. */

import type { Pid, Self } from "../base/types.ts";
import type { Process } from "../process/process.ts";
import { ProcessSelf } from "../process/self.ts";

/** A supervisor's state. It is read directly, since a supervisor that is stopping a child answers no call. */
export interface Outline {
  strategy: string;
  total: number;
  /** The first few. */
  children: {
    id: string;
    pid: Pid | undefined;
    type: "worker" | "supervisor";
    status: "running" | "restarting" | "stopped";
    restarts: number;
  }[];
}

export interface Inspectable {
  process: Process;
  kind: "supervisor" | "health";
  outline: ((limit: number) => Outline) | undefined;
}

export const inspectables: Map<Pid, Inspectable> = new Map();

/** Lists a process for as long as it lives. */
export function makeInspectable(
  self: Pick<Self, "pid" | "onExit">,
  kind: Inspectable["kind"],
  outline?: Inspectable["outline"],
): void {
  inspectables.set(self.pid, { process: ProcessSelf.processOf(self), kind, outline });
  self.onExit(() => inspectables.delete(self.pid));
}
