/** A thread's view of a pool: its shared counters, and the tasks that this thread has started in it. */
import type { Address, Pid, Placement, TaskOptions } from "../../../runtime/src/index.ts";
import { type Outcome, whereis } from "../../../runtime/src/index.ts";
import {
  type Code,
  describe,
  failure,
  inheritedOptions,
  onProcessEnd,
  type Permit,
  type ProcessOptions,
  Quota,
  rules,
  startTask,
  TaskHandle,
} from "../../../runtime/src/internal.ts";
import type { SharedPool } from "./types.ts";

/** By pid, and by each name under which a pool has been asked for. */
const clients = new Map<string, PoolClient>();

export class PoolClient {
  readonly pid: Pid;
  readonly quota: Quota;
  readonly shared: SharedPool;
  /**
   * The newest of this thread's tasks in the pool. They form a linked list, since adding to a Set would cost as
   * much as starting a task.
   */
  newest: PoolTask<unknown> | undefined;

  /** Throws `noproc` unless there is a pool at this address. */
  static at(caller: string, address: Address): PoolClient {
    const known = clients.get(address);
    if (known?.quota.isOpen) return known;
    rules.checkArgument(caller, "pool", address, rules.address);
    const pid = whereis(address);
    const quota = pid && Quota.of(pid);
    if (!pid || !quota) throw failure("noproc", `${caller}: there is no pool at ${describe(address)}`);
    const client = clients.get(pid) ?? new PoolClient(pid, quota);
    clients.set(pid, client).set(address, client);
    return client;
  }

  private constructor(pid: Pid, quota: Quota) {
    this.pid = pid;
    this.quota = quota;
    this.shared = quota.shared as SharedPool;
    // The pool never learns of its tasks, so each thread ends its own when the pool goes.
    const gone = () => {
      for (const [address, client] of clients) if (client === this) clients.delete(address);
      for (let task = this.newest; task !== undefined; task = task.previous) task.cancel("exit", "shutdown");
    };
    onProcessEnd(quota.sentinel, gone, true);
  }
}

export class PoolTask<T> extends TaskHandle<T> {
  previous: PoolTask<unknown> | undefined;
  next: PoolTask<unknown> | undefined;
  readonly #permit: Permit;
  readonly #pool: PoolClient;

  constructor(pool: PoolClient, permit: Permit, code: Code, options: TaskOptions | undefined) {
    super(code.name, options);
    this.#pool = pool;
    this.#permit = permit;
  }

  /** Starts the task in its slot. If that throws, the slot is free again. */
  start(
    code: Code,
    input: unknown,
    placement: Placement,
    options: TaskOptions | undefined,
    inherited?: ProcessOptions,
  ): void {
    const task = this as PoolTask<unknown>;
    this.previous = this.#pool.newest;
    if (this.previous !== undefined) this.previous.next = task;
    this.#pool.newest = task;
    try {
      const own = inherited ?? inheritedOptions(code);
      own.pool = this.#pool.pid;
      own.permit = this.#permit;
      startTask(task, code, input, placement, options, own);
    } catch (error) {
      this.#leave(true);
      throw error;
    }
  }

  protected override onSettled({ ok }: Outcome<T>): void {
    this.#leave(!ok);
  }

  /** A task frees its own slot as it ends; `mayHoldSlot` covers one that never began, or whose thread was lost. */
  #leave(mayHoldSlot: boolean): void {
    const { previous, next } = this;
    if (previous !== undefined) previous.next = next;
    if (next !== undefined) next.previous = previous;
    else this.#pool.newest = previous;
    this.previous = this.next = undefined;
    if (mayHoldSlot) this.#pool.quota.release(this.#permit);
  }
}
