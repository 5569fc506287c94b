import type { Pid } from "../../runtime/src/index.ts";
import { EventSource } from "../../runtime/src/internal.ts";

/** The fields by which every event names its supervisor. */
export interface SupervisorIdentity {
  supervisor: Pid;
  name: string | undefined;
}

type Name =
  "startupStart" | "startupStop" | "initStart" | "initStop" | "initException" | "exit" | "restart" | "giveUp";

export const events: Readonly<Record<Name, EventSource>> = {
  startupStart: new EventSource("supervisor.startup.start"),
  startupStop: new EventSource("supervisor.startup.stop"),
  initStart: new EventSource("supervisor.child.init.start"),
  initStop: new EventSource("supervisor.child.init.stop"),
  initException: new EventSource("supervisor.child.init.exception"),
  exit: new EventSource("supervisor.child.exit"),
  restart: new EventSource("supervisor.child.restart"),
  giveUp: new EventSource("supervisor.give_up"),
};
