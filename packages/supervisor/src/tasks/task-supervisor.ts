import type {
  Address,
  Outcome,
  Pid,
  ServerSelf,
  StreamOptions,
  Task,
  TaskOptions,
  TaskStream,
  Work,
} from "../../../runtime/src/index.ts";
import {
  type Code,
  checkTask,
  copyableSpan,
  createStream,
  Definition,
  inheritedOptions,
  resumeStart,
  rules,
  shutdownHooks,
  startTask,
  stopServer,
  TaskHandle,
} from "../../../runtime/src/internal.ts";
import { Child } from "../child/child.ts";
import { builtInSpec, type Launch, NESTED_OPTIONS, type Spec, workerSpec } from "../child/spec.ts";
import type { ChildOptions, ChildSpec, NestedOptions } from "../child/types.ts";
import {
  DYNAMIC_OPTIONS,
  type DynamicOptions,
  DynamicSupervision,
  dynamicConfigOf,
} from "../tree/dynamic-supervision.ts";

import {
  callMethod,
  defineSupervisor,
  NAMED_OPTIONS,
  type Named,
  startSupervisor,
  whichChildren,
} from "../tree/handlers.ts";

/** How a task supervisor treats the tasks for which neither the call nor the definition says. */
export interface TaskDefaults {
  /** For `startChild` alone. Default "temporary". */
  restart?: ChildOptions["restart"];
  /** How long a task that traps exits gets to end when it is stopped. Default 5000. */
  shutdown?: ChildOptions["shutdown"];
}

type Config = DynamicOptions & { name?: string; taskDefaults?: TaskDefaults };
type WithShutdown<T> = T & Pick<TaskDefaults, "shutdown">;

const DEFAULTS = { restart: rules.restart, shutdown: rules.grace };
const CHILD_OPTIONS = { ...DEFAULTS, placement: rules.placement, span: rules.spanOption };
const ASYNC_OPTIONS = { ...rules.TASK_OPTIONS, shutdown: rules.grace };
const STREAM_OPTIONS = { ...rules.STREAM_OPTIONS, shutdown: rules.grace };

/** An adopted task is never restarted, so its spec only says how to stop it. */
const ADOPTED = workerSpec("TaskSupervisor", { code: function task() {}, kind: "task", arg: undefined });

/**
 * `async` must return a handle at once, and a plain function must stay on its caller's thread. So the caller
 * starts the task suspended, and the supervisor resumes it after checking `maxChildren` and linking to it.
 */
class TaskSupervision extends DynamicSupervision {
  readonly #defaults: TaskDefaults;

  constructor(self: ServerSelf, config: Config) {
    super(self, config);
    this.#defaults = config.taskDefaults ?? {};
  }

  /** `asked` is what the call or the definition said. A spec that comes without it, by `DynamicSupervisor`, is whole. */
  override startByPid(value: unknown, caller: string, asked?: TaskDefaults): Promise<Pid | undefined> {
    if (asked === undefined) return super.startByPid(value, caller);
    const spec = value as Spec;
    const restart = asked.restart ?? this.#defaults.restart ?? spec.restart;
    const shutdown = asked.shutdown ?? this.#defaults.shutdown ?? spec.shutdown;
    return super.startByPid({ ...spec, restart, shutdown }, caller);
  }

  adopt(pid: Pid, caller: string, asked?: TaskDefaults & { returned?: Pid[] }): void {
    for (const from of this.isFull ? (asked?.returned ?? []) : [])
      this.onExit({ type: "EXIT", from, reason: "normal" });
    this.checkRoom(caller);
    const shutdown = asked?.shutdown ?? this.#defaults.shutdown;
    const child = new Child(shutdown === undefined ? ADOPTED : { ...ADOPTED, shutdown });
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

const MOST_RETURNED = 8;

/**
 * The last tasks whose results have reached this thread. The next request names them, since it may overtake their EXITs,
 * and a caller that has a task's result must find that task's place free.
 */
let returned: Pid[] = [];
// A simulation that is repeated has the same pids again.
shutdownHooks.add(() => {
  returned = [];
});

class SupervisedTask<T> extends TaskHandle<T> {
  /** Set once the supervisor has been asked to adopt it. */
  supervisor: Address | undefined;

  /**
   * A task that is ended before the supervisor's link reaches it sends no EXIT. Tell the supervisor, or the task
   * would still count towards `maxChildren` at the caller's next start.
   */
  protected override onSettled({ ok }: Outcome<T>): void {
    if (this.supervisor === undefined) return;
    if (!ok) callMethod("TaskSupervisor.async", this.supervisor, "disown", this.pid).catch(() => {});
    else returned = [...returned.slice(1 - MOST_RETURNED), this.pid];
  }
}

const code = defineSupervisor(
  import.meta.url,
  "task supervisor",
  (config: Config, self) => new TaskSupervision(self, config),
);

function askedFor(work: unknown, options: TaskDefaults | undefined): TaskDefaults {
  const defined = work instanceof Definition ? work.options : {};
  return { restart: options?.restart ?? defined.restart, shutdown: options?.shutdown ?? defined.shutdown };
}

interface TaskSupervisorFunctions {
  /** Starts it on this thread. `restart` and `shutdown` are defaults for its tasks. */
  start(options?: DynamicOptions & Named & TaskDefaults): Promise<Pid>;
  /** Describes it as the child of another supervisor. Here `restart` and `shutdown` are its own, as for any child. */
  child(options: DynamicOptions & NestedOptions & { taskDefaults?: TaskDefaults }): ChildSpec;
  /** Like `Task.async`, under the supervisor. Past `maxChildren` the task never runs, and fails with code "max_children". */
  async<I, O>(supervisor: Address, work: Work<I, O>, input: I, options?: WithShutdown<TaskOptions>): Task<O>;
  /** Starts a task that nobody awaits. It is the only kind that can be restarted. */
  startChild<I>(
    supervisor: Address,
    work: Work<I, unknown>,
    input: I,
    options?: Pick<ChildOptions, "restart" | "shutdown" | "placement"> & Pick<TaskOptions, "span">,
  ): Promise<Pid>;
  /** Like `asyncStream`. Each slot of its concurrency is one child; if one is refused, the stream throws. */
  asyncStream<I, O>(
    supervisor: Address,
    inputs: Iterable<I> | AsyncIterable<I>,
    work: Work<I, O>,
    options?: WithShutdown<StreamOptions>,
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
  async start(options = {}) {
    const caller = "TaskSupervisor.start";
    rules.checkOptions(caller, options, { ...DYNAMIC_OPTIONS, ...NAMED_OPTIONS, ...DEFAULTS });
    const taskDefaults = { restart: options.restart, shutdown: options.shutdown };
    return startSupervisor(caller, code, { ...dynamicConfigOf(options), taskDefaults }, options);
  },

  child(options = {}) {
    const taskDefaults = rules.shape(DEFAULTS);
    rules.checkOptions("TaskSupervisor.child", options, {
      ...DYNAMIC_OPTIONS,
      ...NESTED_OPTIONS,
      taskDefaults,
    });
    const arg: Config = { ...dynamicConfigOf(options), taskDefaults: { ...options.taskDefaults } };
    return builtInSpec("supervisor", { code, arg }, options);
  },

  async<I, O>(supervisor: Address, work: Work<I, O>, input: I, options?: WithShutdown<TaskOptions>): Task<O> {
    const caller = "TaskSupervisor.async";
    rules.checkArgument(caller, "supervisor", supervisor, rules.address);
    const wanted = checkTask(caller, work, options, ASYNC_OPTIONS);
    const handle = new SupervisedTask<O>((work as Code).name, options);
    startTask(handle, work as Code, input, wanted, options, {
      ...inheritedOptions(work as Code),
      suspended: true,
    });
    if (handle.outcome === undefined) {
      callMethod(caller, supervisor, "adopt", handle.pid, { ...askedFor(work, options), returned }).catch(
        (error) => handle.cancel("error", error),
      );
      handle.supervisor = supervisor;
    }
    return handle;
  },

  async startChild(supervisor, work, arg, options) {
    const caller = "TaskSupervisor.startChild";
    checkTask(caller, work, options, CHILD_OPTIONS);
    const { span, ...childOptions } = options ?? {};
    const { callers, trace } = inheritedOptions(work as Code);
    const launch: Launch = { code: work as Code, kind: "task", arg, callers };
    if (span !== undefined) launch.span = copyableSpan(span, trace);
    return callMethod(
      caller,
      supervisor,
      "startByPid",
      workerSpec(caller, launch, childOptions),
      askedFor(work, options),
    );
  },

  asyncStream(supervisor, inputs, work, options) {
    const caller = "TaskSupervisor.asyncStream";
    rules.checkArgument(caller, "supervisor", supervisor, rules.address);
    const asked = askedFor(work, options);
    const adopt = (worker: Pid) => callMethod(caller, supervisor, "adopt", worker, asked);
    return createStream(caller, inputs, work, options, adopt, STREAM_OPTIONS);
  },

  children: async (supervisor) => (await whichChildren(supervisor)).flatMap(({ pid }) => pid ?? []),
  terminateChild: (supervisor, pid) =>
    callMethod("TaskSupervisor.terminateChild", supervisor, "terminateByPid", pid),
  stop: (supervisor, reason, options) => stopServer("TaskSupervisor.stop", supervisor, reason, options),
};
