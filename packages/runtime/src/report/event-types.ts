import type { Pid, Place, Ref } from "../base/types.ts";

type OfProcess = { pid: Pid; label: string };
type OfSupervisor = { supervisor: Pid; name: string | undefined };
type OfChild = OfSupervisor & { id: string };

/** The fields of each event that the library emits, by name. Durations are in milliseconds. */
export interface Events {
  "process.spawn": OfProcess;
  "process.exit": OfProcess & { reason: unknown };
  "process.crash": OfProcess & { reason: unknown; supervisor?: string };
  "mailbox.overflow": OfProcess & { limit: number; overflow: "exit" | "drop" };
  "application.phase": { phase: "booting" | "running" | "draining" };
  "thread.start": { scheduler: Place };
  "thread.stall": Partial<OfProcess> & { scheduler: Place; duration: number };
  "thread.stop": { scheduler: Place; reason: "scheduler_down" | "noconnection" | "recycled" | "idle" };
  "node.up": { node: string };
  "node.down": {
    node: string;
    reason: "left" | "silent" | "gap" | "malformed" | "overflow" | "reset" | "disconnected";
  };
  "supervisor.startup.start": OfSupervisor & { ref: Ref };
  "supervisor.startup.stop": OfSupervisor & { ref: Ref; duration: number; reason?: unknown };
  "supervisor.child.init.start": OfChild & { ref: Ref };
  "supervisor.child.init.stop": OfChild & { ref: Ref; duration: number; pid: Pid | undefined };
  "supervisor.child.init.exception": OfChild & { ref: Ref; duration: number; reason: unknown };
  "supervisor.child.exit": OfChild & { pid: Pid; reason: unknown };
  "supervisor.child.restart": OfChild & { reason: unknown; restarts: number; delay: number };
  "supervisor.give_up": OfChild & { pid: Pid | undefined; reason: unknown };
}
