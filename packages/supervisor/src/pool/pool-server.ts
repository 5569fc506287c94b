/**
 * The process behind a pool. Admission never goes through it: it owns the shared counters, keeps the queue
 * in order, and works out rates.
 */
import { type Placement, replyLater, type ServerSelf, spawn } from "../../../runtime/src/index.ts";
import {
  checkPlacement,
  clock,
  type Definition,
  defineBuiltInServer,
  failure,
  isRemote,
  type Permit,
  Queue,
  Quota,
  rules,
  SamplingTimeout,
  share,
  terminate,
} from "../../../runtime/src/internal.ts";
import { RateMeter } from "./rates.ts";
import type { PoolOptions, SharedPool } from "./types.ts";

/**
 * How long a stopping pool waits for its tasks. A task that runs on a blocked thread, or was started by one, may
 * take longer.
 */
const STOP_TIMEOUT_MS = 4000;

class PoolState {
  readonly quota: Quota;
  #waiters = new Queue<{ permit: Permit; proceed: () => void; refuse: (error: Error) => void }>();

  constructor(quota: Quota) {
    this.quota = quota;
  }

  enqueue(permit: Permit): Promise<void> {
    // Waiters that gave up are normally skipped when their turn comes. In a stuck pool it never comes, so the queue
    // would grow.
    if (this.#waiters.size > this.quota.queueLimit * 2 + this.quota.limit) this.#dropCancelled();
    return new Promise((proceed, refuse) => {
      this.#waiters.push({ permit, proceed, refuse });
      this.promote();
    });
  }

  promote(): void {
    while (this.#waiters.size > 0 && this.quota.load.usage < this.quota.limit) {
      const waiter = this.#waiters.shift();
      if (waiter !== undefined) this.quota.promote(waiter.permit);
      waiter?.proceed();
    }
  }

  /** Admits no more, has every thread end its tasks, and waits until they are gone. */
  async close(self: ServerSelf): Promise<void> {
    this.quota.close();
    terminate(this.quota.sentinel, "shutdown");
    const error = failure("exit", "The pool stopped before it had a slot for this task", {
      reason: "shutdown",
    });
    for (let waiter = this.#waiters.shift(); waiter; waiter = this.#waiters.shift()) waiter.refuse(error);
    const deadline = clock() + STOP_TIMEOUT_MS;
    do await self.sleep(1);
    while (this.quota.load.usage > 0 && clock() < deadline);
  }

  #dropCancelled(): void {
    const all = this.#waiters;
    this.#waiters = new Queue();
    for (let waiter = all.shift(); waiter; waiter = all.shift()) {
      if (this.quota.isWaiting(waiter.permit)) this.#waiters.push(waiter);
      else waiter.proceed();
    }
  }
}

/** Refuses placements on other nodes, which cannot reach the shared memory in which a pool counts its tasks. */
export function refuseRemote(caller: string, wanted: Placement): void {
  if (isRemote(wanted))
    throw rules.invalid(
      caller,
      "placement",
      "on this node; to bound work on others, use asyncStream",
      wanted,
    );
}

async function init(
  { limit, queue = 0, placement, name }: PoolOptions & { name?: string },
  self: ServerSelf,
): Promise<PoolState> {
  refuseRemote("Pool", placement ?? "auto");
  if (placement !== undefined) checkPlacement("Pool", poolServer, placement);
  self.trapExit = true;
  const sentinel = spawn(function poolBeacon(own) {
    return own.sleep(Infinity);
  });
  const buffer = Quota.allocate();
  const quota = new Quota(self.pid, sentinel, buffer);
  quota.resize(limit, queue);
  const meter = new RateMeter(quota);
  const tick: SamplingTimeout = new SamplingTimeout(() => {
    meter.sample();
    tick.set(1000);
  }).set(1000);
  self.onExit(() => {
    quota.close();
    terminate(sentinel, "shutdown");
    tick.cancel();
    share(self.pid, undefined);
  });
  await share(self.pid, {
    quota: buffer,
    sentinel,
    rates: meter.buffer,
    placement,
    name,
  } satisfies SharedPool);
  return new PoolState(quota);
}

export const poolServer: Definition = defineBuiltInServer(import.meta.url, "pool", {
  init,
  calls: {
    wait: (pool: PoolState, permit: Permit) => replyLater(pool.enqueue(permit)),
    resize(pool: PoolState, { limit, queue }: Partial<PoolOptions>) {
      pool.quota.resize(limit ?? pool.quota.limit, queue ?? pool.quota.queueLimit);
      pool.promote();
    },
  },
  casts: { promote: (pool: PoolState) => pool.promote() },
  info() {},
  terminate: (pool, _reason, self) => pool.close(self),
});
