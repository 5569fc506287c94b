import type {
  Address,
  Outcome,
  Pid,
  StreamOptions,
  Task,
  TaskOptions,
  TaskStream,
  Work,
} from "../../../runtime/src/index.ts";
import {
  type Code,
  checkTask,
  createStream,
  inheritedOptions,
  resumeStart,
  rules,
  startTask,
  stopServer,
  TaskHandle,
} from "../../../runtime/src/internal.ts";
import { Child } from "../child/child.ts";
import { workerSpec } from "../child/spec.ts";
import type { ChildOptions } from "../child/types.ts";
import { type DynamicOptions, DynamicSupervision } from "../tree/dynamic-supervision.ts";
import { type DynamicStarters, dynamicStarters } from "../tree/dynamic-supervisor.ts";
import { callMethod, defineSupervisor, whichChildren } from "../tree/handlers.ts";

const CHILD_OPTIONS = { restart: rules.restart, shutdown: rules.grace, placement: rules.placement };

/** An adopted task is never restarted, so its spec only says how to stop it. */
const ADOPTED = workerSpec("TaskSupervisor", { code: function task() {}, kind: "task", arg: undefined });

/**
 * `async` must return a handle at once, and a plain function must stay on its caller's thread. So the caller
 * starts the task suspended, and the supervisor resumes it after checking `maxChildren` and linking to it.
 */
class TaskSupervision extends DynamicSupervision {
  adopt(pid: Pid, caller: string): void {
    this.checkRoom(caller);
    const child = new Child(ADOPTED);
    this.children.add(child);
    this.setRunning(child, pid);
    this.self.link(pid);
    resumeStart(pid);
  }

  disown(pid: Pid): void {
    const child = this.byPid.get(pid);
    if (child !== undefined) this.forget(child);
  }

  protected override checkRoom(caller: string): void {
    // A caller that has heard of one task's end may ask for the next before that EXIT has been handled.
    for (const exit of this.isFull ? this.queuedExits.values() : []) {
      if (this.byPid.get(exit.from)?.spec.restart !== "temporary") continue;
      this.onExit(exit);
      break;
    }
    super.checkRoom(caller);
  }
}

class SupervisedTask<T> extends TaskHandle<T> {
  /** Set once the supervisor has been asked to adopt it. */
  supervisor: Address | undefined;

  /**
   * A task that is ended before the supervisor's link reaches it sends no EXIT. Tell the supervisor, or the task
   * would still count towards `maxChildren` at the caller's next start.
   */
  protected override onSettled({ ok }: Outcome<T>): void {
    if (ok || this.supervisor === undefined) return;
    callMethod("TaskSupervisor.async", this.supervisor, "disown", this.pid).catch(() => {});
  }
}

const code = defineSupervisor(
  import.meta.url,
  "task supervisor",
  (options: DynamicOptions, self) => new TaskSupervision(self, options),
);

interface TaskSupervisorFunctions extends DynamicStarters {
  /** Like `Task.async`, under the supervisor. Past `maxChildren` the task never runs, and fails with code "max_children". */
  async<I, O>(supervisor: Address, work: Work<I, O>, input: I, options?: TaskOptions): Task<O>;
  /** Starts a task that nobody awaits. It is the only kind that can be restarted. */
  startChild<I>(
    supervisor: Address,
    work: Work<I, unknown>,
    input: I,
    options?: Pick<ChildOptions, "restart" | "shutdown" | "placement">,
  ): Promise<Pid>;
  /** Like `asyncStream`. Each slot of its concurrency is one child; if one is refused, the stream throws. */
  asyncStream<I, O>(
    supervisor: Address,
    inputs: Iterable<I> | AsyncIterable<I>,
    work: Work<I, O>,
    options?: StreamOptions,
  ): TaskStream<I, O>;
  /** The children that are running. */
  children(supervisor: Address): Promise<Pid[]>;
  /** Stops a child and forgets it. */
  terminateChild(supervisor: Address, pid: Pid): Promise<void>;
  /** Stops all the children at once, and then the supervisor. */
  stop(supervisor: Address, reason?: unknown, options?: { timeout?: number }): Promise<void>;
}

/** A supervisor of tasks, which bounds how many there are and stops them in order when it stops. */
export const TaskSupervisor: TaskSupervisorFunctions = {
  ...dynamicStarters("TaskSupervisor", code),

  async<I, O>(supervisor: Address, work: Work<I, O>, input: I, options?: TaskOptions): Task<O> {
    const caller = "TaskSupervisor.async";
    rules.checkArgument(caller, "supervisor", supervisor, rules.address);
    const wanted = checkTask(caller, work, options);
    const handle = new SupervisedTask<O>((work as Code).name, options);
    startTask(handle, work as Code, input, wanted, options, {
      ...inheritedOptions(work as Code),
      suspended: true,
    });
    if (handle.outcome === undefined) {
      callMethod(caller, supervisor, "adopt", handle.pid).catch((error) => handle.cancel("error", error));
      handle.supervisor = supervisor;
    }
    return handle;
  },

  async startChild(supervisor, work, arg, options) {
    const caller = "TaskSupervisor.startChild";
    checkTask(caller, work, options, CHILD_OPTIONS);
    const spec = workerSpec(
      caller,
      { code: work as Code, kind: "task", arg, callers: inheritedOptions(work as Code).callers },
      options,
    );
    return callMethod(caller, supervisor, "startByPid", spec);
  },

  asyncStream(supervisor, inputs, work, options) {
    const caller = "TaskSupervisor.asyncStream";
    rules.checkArgument(caller, "supervisor", supervisor, rules.address);
    return createStream(caller, inputs, work, options, (worker) =>
      callMethod(caller, supervisor, "adopt", worker),
    );
  },

  children: async (supervisor) => (await whichChildren(supervisor)).flatMap(({ pid }) => pid ?? []),
  terminateChild: (supervisor, pid) =>
    callMethod("TaskSupervisor.terminateChild", supervisor, "terminateByPid", pid),
  stop: (supervisor, reason, options) => stopServer("TaskSupervisor.stop", supervisor, reason, options),
};
