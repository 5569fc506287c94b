import type { Pid } from "../../runtime/src/index.ts";
import { EventSource } from "../../runtime/src/internal.ts";

/** The fields by which every event names its supervisor. */
export interface SupervisorIdentity {
  supervisor: Pid;
  name: string | undefined;
}

export const events: {
  readonly startupStart: EventSource<"supervisor.startup.start">;
  readonly startupStop: EventSource<"supervisor.startup.stop">;
  readonly initStart: EventSource<"supervisor.child.init.start">;
  readonly initStop: EventSource<"supervisor.child.init.stop">;
  readonly initException: EventSource<"supervisor.child.init.exception">;
  readonly exit: EventSource<"supervisor.child.exit">;
  readonly restart: EventSource<"supervisor.child.restart">;
  readonly giveUp: EventSource<"supervisor.give_up">;
} = {
  startupStart: new EventSource("supervisor.startup.start"),
  startupStop: new EventSource("supervisor.startup.stop"),
  initStart: new EventSource("supervisor.child.init.start"),
  initStop: new EventSource("supervisor.child.init.stop"),
  initException: new EventSource("supervisor.child.init.exception"),
  exit: new EventSource("supervisor.child.exit"),
  restart: new EventSource("supervisor.child.restart"),
  giveUp: new EventSource("supervisor.give_up"),
};
