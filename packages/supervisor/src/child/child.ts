import { type Owner, type Pid, Task, type Work } from "../../../runtime/src/index.ts";
import {
  clock,
  copyOrError,
  Definition,
  describe,
  failure,
  hasCode,
  markReceived,
  newRef,
  type ProcessOptions,
  placementOf,
  startAcknowledged,
  startInSpan,
  type Timeout,
} from "../../../runtime/src/internal.ts";
import { events, type SupervisorIdentity } from "../events.ts";
import type { Condition } from "./condition.ts";
import type { Spec } from "./spec.ts";
import type { ChildInfo } from "./types.ts";

/** A supervisor's record of one child, which lasts across its restarts. */
export class Child {
  readonly spec: Spec;
  status: ChildInfo["status"] = "stopped";
  /** Its current or, while it is restarting, its last process. */
  pid: Pid | undefined;
  /** What its `enabled` was last known to be. */
  enabled: boolean;
  condition: Condition | undefined;
  /** The timer of the backoff that the child is waiting out. Siblings that restart with it share the timer. */
  backoffTimer: Timeout | undefined;
  restarts = 0;
  /** Restarts since it last stayed up, which set the length of its next pause. */
  failures = 0;
  startedAt = 0;

  constructor(spec: Spec) {
    this.spec = spec;
    this.enabled = spec.enabled === undefined || spec.enabled === true;
  }

  get info(): ChildInfo {
    const { id, type } = this.spec;
    return { id, pid: this.status === "running" ? this.pid : undefined, status: this.status, type };
  }

  /**
   * Starts a process linked to the supervisor. Undefined if it returned IGNORE, or was a startup step and has
   * finished.
   */
  startProcess(supervisor: SupervisorIdentity): Promise<Pid | undefined> {
    const observed = events.initStart.observed || events.initStop.observed || events.initException.observed;
    return observed ? this.#startWithEvents(supervisor) : this.#startProcess(supervisor);
  }

  async #startWithEvents(supervisor: SupervisorIdentity): Promise<Pid | undefined> {
    const span = { ...supervisor, id: this.spec.id, ref: newRef() };
    const start = clock();
    events.initStart.emit(span);
    try {
      const pid = await this.#startProcess(supervisor);
      events.initStop.emit({ ...span, pid, duration: clock() - start });
      return pid;
    } catch (error) {
      events.initException.emit({ ...span, reason: copyOrError(reasonOf(error)), duration: clock() - start });
      throw error;
    }
  }

  #startProcess({ supervisor, name: supervisorName }: SupervisorIdentity): Promise<Pid | undefined> {
    const { launch, name, mailbox } = this.spec;
    const { code, kind, arg, callers, span } = launch;
    if (kind === "step") return this.#runStep({ pid: supervisor });
    // The spec may have come in a message, and a port or the like in it has still to reach the child.
    if (code instanceof Definition && !code.options.builtIn) markReceived(arg);
    const options: ProcessOptions = { link: supervisor, supervisor: supervisorName ?? supervisor };
    const label = labelOf(this.spec);
    if (name !== undefined) options.name = name;
    if (mailbox !== undefined) options.mailbox = mailbox;
    if (callers !== undefined) options.callers = callers;
    if (label !== undefined) options.label = label;
    const placement = placementOf(code, this.spec.placement);
    const start = { code, arg, kind, placement, policy: "lightest" as const, options };
    return span === undefined ? startAcknowledged(start) : startInSpan(start, span);
  }

  async #runStep(link: Owner): Promise<undefined> {
    try {
      await Task.async(this.spec.launch.code as Work<undefined, unknown>, undefined, { link });
    } catch (reason) {
      throw failure("start_failed", `${describe(this.spec.id)} failed: ${describe(reason)}`, {
        reason,
        cause: reason,
      });
    }
  }
}

/** A built-in server with no name gets its id in its label, as in `supervisor (web)`. */
function labelOf({ id, name, launch: { code } }: Spec): string | undefined {
  const isOwn = code instanceof Definition && code.options.builtIn;
  return isOwn && name === undefined && id !== code.name ? `${code.name} (${id})` : undefined;
}

/** Why a start failed: the child's own exit reason, or the error if it never ran. */
export function reasonOf(error: unknown): unknown {
  return hasCode(error, "start_failed") ? error.reason : error;
}
