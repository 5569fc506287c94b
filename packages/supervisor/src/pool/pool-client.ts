/** A thread's view of a pool: its shared counters, and the tasks that this thread has started in it. */
import type { Address, Pid, Placement, TaskOptions } from "../../../runtime/src/index.ts";
import {
  argument,
  Callback,
  type Code,
  describe,
  failure,
  failureOf,
  How,
  pidOf,
  Quota,
  rules,
  sharedBy,
  startTask,
  TaskHandle,
  type Terms,
  type Ticket,
  watch,
} from "../../../runtime/src/internal.ts";
import type { SharedPool } from "./types.ts";

const clients = new Map<Pid | undefined, PoolClient>();

export class PoolClient {
  readonly pid: Pid;
  readonly quota: Quota;
  readonly shared: SharedPool;
  readonly tasks: Set<PoolTask<unknown>> = new Set();

  /** Throws `noproc` unless there is a pool at this address. */
  static at(caller: string, address: Address): PoolClient {
    rules.checkArgument(caller, "pool", address, argument.address);
    const pid = clients.has(address as Pid) ? (address as Pid) : pidOf(address);
    const shared = pid && (sharedBy(pid) as SharedPool | undefined);
    const quota = pid && Quota.of(pid);
    if (!pid || !shared || !quota)
      throw failure("noproc", `${caller}: there is no pool at ${describe(address)}`);
    return clients.get(pid) ?? new PoolClient(pid, quota, shared);
  }

  private constructor(pid: Pid, quota: Quota, shared: SharedPool) {
    this.pid = pid;
    this.quota = quota;
    this.shared = shared;
    clients.set(pid, this);
    // The pool never learns of its tasks, so each thread ends its own when the pool goes.
    const gone = () => {
      clients.delete(pid);
      for (const task of this.tasks) task.cancel(failureOf(How.Exited, "shutdown"));
    };
    watch(pid, Object.assign(new Callback(gone), { incidental: true }));
  }

  /** Starts a task in its slot. If that throws, the slot is free again. */
  start(
    task: PoolTask<unknown>,
    code: Code,
    input: unknown,
    placement: Placement,
    options: TaskOptions | undefined,
    terms: Terms,
  ): void {
    terms.ticket = { ...task.ticket };
    this.tasks.add(task);
    try {
      startTask(task, code, input, placement, options, terms);
    } catch (error) {
      task.vacate();
      throw error;
    }
  }
}

export class PoolTask<T> extends TaskHandle<T> {
  readonly ticket: Ticket;
  readonly #pool: PoolClient;

  constructor(pool: PoolClient, ticket: Ticket, code: Code, options: TaskOptions | undefined) {
    super(code.name, options);
    this.#pool = pool;
    this.ticket = ticket;
  }

  /** A task frees its own slot as it ends. This covers one that never began, or whose thread was lost. */
  vacate(): void {
    this.#pool.tasks.delete(this as PoolTask<unknown>);
    this.#pool.quota.release(this.ticket);
  }

  override settle(how: How, value: unknown): void {
    if (how === How.Returned) this.#pool.tasks.delete(this as PoolTask<unknown>);
    else this.vacate();
    super.settle(how, value);
  }
}
