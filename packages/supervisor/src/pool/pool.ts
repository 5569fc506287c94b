import type {
  Address,
  Pid,
  Placement,
  SpanOption,
  Task,
  TaskOptions,
  WaitOptions,
  Work,
} from "../../../runtime/src/index.ts";
import {
  ask,
  type Code,
  checkTask,
  copyToKeep,
  Definition,
  failure,
  inheritedOptions,
  type Permit,
  type ProcessOptions,
  Quota,
  rules,
  startServer,
  stopServer,
  uninterrupted,
  withoutStack,
} from "../../../runtime/src/internal.ts";
import { builtInSpec, NESTED_OPTIONS } from "../child/spec.ts";
import type { ChildSpec, NestedOptions } from "../child/types.ts";
import { NAMED_OPTIONS, type Named } from "../tree/handlers.ts";
import { PoolClient, PoolTask } from "./pool-client.ts";
import { poolServer, refuseRemote } from "./pool-server.ts";
import { readRates } from "./rates.ts";
import type { PoolOptions, PoolStats, SharedPool } from "./types.ts";

const SIZES = { limit: rules.integer(0, Quota.MAX_SIZE), queue: rules.integer(0, Quota.MAX_SIZE) };
const POOL_OPTIONS = { ...SIZES, limit: rules.required(SIZES.limit), placement: rules.placement };
const RUN_OPTIONS = { ...rules.WAIT_OPTIONS, span: rules.spanOption };

type RunOptions = WaitOptions & { span?: SpanOption };

interface PoolFunctions {
  /** Starts a pool, whose process runs on this thread. */
  start(options: PoolOptions & Named): Promise<Pid>;
  /** A pool as a supervised child. */
  child(options: PoolOptions & NestedOptions): ChildSpec;
  /** Starts a task if there is a free slot. Undefined means overload. */
  async<I, O>(pool: Address, work: Work<I, O>, input: I, options?: TaskOptions): Task<O> | undefined;
  /** Like `async`, for a task that nobody awaits. It is never restarted. */
  startChild<I>(pool: Address, work: Work<I, unknown>, input: I): Pid<unknown> | undefined;
  /** Gives the task's result. Rejects with code "overload" when slots and queue are full. `timeout` (none) counts running time only. */
  run<I, O>(pool: Address, work: Work<I, O>, input: I, options?: RunOptions): Promise<O>;
  /** A pool's figures, read from any thread without asking the pool. */
  stats(pool: Address): PoolStats;
  /** The pools that are running, on any thread. */
  list(): { pid: Pid; name: string | undefined }[];
  /** Changes the capacity. Tasks beyond a lowered limit run on; a limit of 0 admits none. */
  resize(pool: Address, sizes: { limit?: number; queue?: number }): Promise<void>;
  /** Stops the pool, ends its tasks with "shutdown", waits up to 4 seconds for them, and rejects waiting callers. */
  stop(pool: Address): Promise<void>;
}

/** A limit on how many tasks run at once. Admission is decided at once, on the caller's thread, and is exact. */
export const Pool: PoolFunctions = {
  async start(options) {
    rules.checkOptions("Pool.start", options ?? {}, { ...POOL_OPTIONS, ...NAMED_OPTIONS });
    return startServer("Pool.start", poolServer, configOf(options), {
      name: options.name,
      link: options.link,
    });
  },

  child(options) {
    rules.checkOptions("Pool.child", options ?? {}, { ...POOL_OPTIONS, ...NESTED_OPTIONS });
    return builtInSpec("worker", { code: poolServer, arg: configOf(options) }, options);
  },

  async: (pool, work, input, options) =>
    uninterrupted(admit, "Pool.async", pool, work as Code, input, options) as never,

  startChild: (pool, work, input) =>
    uninterrupted(admit, "Pool.startChild", pool, work as Code, input, undefined)?.pid,

  run(pool, work, input, options) {
    try {
      return uninterrupted(runIn, PoolClient.at("Pool.run", pool), work as Code, input, options) as never;
    } catch (error) {
      return Promise.reject(error);
    }
  },

  stats(pool) {
    const { quota, shared } = PoolClient.at("Pool.stats", pool);
    const [p50, p90, p99] = quota.percentiles([0.5, 0.9, 0.99]);
    return {
      limit: quota.limit,
      ...quota.load,
      ...quota.counts,
      rates: readRates(shared.rates),
      runTime: { p50, p90, p99 },
    };
  },

  list() {
    return Quota.all().map(({ pool, shared }) => ({ pid: pool, name: (shared as SharedPool).name }));
  },

  async resize(pool, sizes) {
    rules.checkOptions("Pool.resize", sizes ?? null, SIZES);
    await ask(PoolClient.at("Pool.resize", pool).pid, "resize", sizes, Infinity, undefined, false);
  },

  async stop(pool) {
    await stopServer("Pool.stop", PoolClient.at("Pool.stop", pool).pid);
  },
};

function configOf({
  limit,
  queue,
  placement,
  name,
}: PoolOptions & { name?: string }): PoolOptions & { name?: string } {
  return { limit, queue, placement, name };
}

function admit(
  caller: string,
  pool: Address,
  code: Code,
  input: unknown,
  options: TaskOptions | undefined,
): Task<unknown> | undefined {
  const client = PoolClient.at(caller, pool);
  const wanted = checkTask(caller, code, options, rules.TASK_OPTIONS, client.shared.placement);
  refuseRemote(caller, wanted);
  const permit = client.quota.admit(false);
  if (permit === undefined) return undefined;
  const task = new PoolTask(client, permit, code, options);
  task.start(code, input, wanted, options);
  return task;
}

function runIn(
  client: PoolClient,
  code: Code,
  input: unknown,
  options: RunOptions | undefined,
): Promise<unknown> {
  const wanted = checkTask("Pool.run", code, options, RUN_OPTIONS, client.shared.placement);
  refuseRemote("Pool.run", wanted);
  const signal = options?.signal;
  signal?.throwIfAborted();
  const { quota } = client;
  const permit = quota.admit(true);
  if (permit === undefined) return Promise.reject(overload(quota.limit));
  const task = new PoolTask(client, permit, code, undefined);
  if (options?.timeout !== undefined) task.limit = { timeout: options.timeout, grace: "brutal_kill" };
  if (signal === undefined && !quota.isWaiting(permit)) {
    task.start(code, input, wanted, options);
    return task.result();
  }
  return runWhenFree(client, permit, task, code, input, wanted, options);
}

/** Overload is routine, and a stack would cost more than all the rest of a refusal. */
function overload(limit: number): Error {
  return withoutStack(() => failure("overload", `The pool is full: its limit is ${limit}`));
}

async function runWhenFree(
  client: PoolClient,
  permit: Permit,
  task: PoolTask<unknown>,
  code: Code,
  input: unknown,
  wanted: Placement,
  options: RunOptions | undefined,
): Promise<unknown> {
  const signal = options?.signal;
  let own = input;
  let inherited: ProcessOptions;
  try {
    inherited = inheritedOptions(code);
    if (client.quota.isWaiting(permit)) {
      if (code instanceof Definition) own = copyToKeep(input, "input");
      await ask(client.pid, "wait", permit, Infinity, signal, true);
    }
  } catch (error) {
    client.quota.release(permit);
    throw error;
  }
  task.start(code, own, wanted, options, inherited);
  return task.result().catch((error) => Promise.reject(signal?.aborted ? signal.reason : error));
}
