/** The processes of this thread that have more to show an observer than any process has. */
import type { Process } from "../process/process.ts";
import { ProcessSelf } from "../process/self.ts";
import type { Pid, Self } from "../process/types.ts";

/** A supervisor's state. It is read in place, since a supervisor that is stopping a child answers no call. */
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

export interface Exhibit {
  process: Process;
  kind: "supervisor" | "health";
  outline: ((limit: number) => Outline) | undefined;
}

export const exhibits: Map<Pid, Exhibit> = new Map();

/** Lists a process for as long as it lives. */
export function exhibit(
  self: Pick<Self, "pid" | "onExit">,
  kind: Exhibit["kind"],
  outline?: Exhibit["outline"],
): void {
  exhibits.set(self.pid, { process: ProcessSelf.processOf(self), kind, outline });
  self.onExit(() => exhibits.delete(self.pid));
}
