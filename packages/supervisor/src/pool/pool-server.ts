/**
 * The process behind a pool. Admission never goes through it: it owns the shared counters, keeps the queue
 * in order, works out rates, and frees what lost threads held.
 */
import { onEvent, replyLater, type ServerSelf } from "../../../runtime/src/index.ts";
import {
  Alarm,
  type Definition,
  defineResident,
  Queue,
  Quota,
  share,
  type Ticket,
} from "../../../runtime/src/internal.ts";
import { RateMeter } from "./rates.ts";
import type { PoolOptions, SharedPool } from "./types.ts";

class PoolState {
  readonly quota: Quota;
  #waiters = new Queue<{ ticket: Ticket; proceed: () => void }>();

  constructor(quota: Quota) {
    this.quota = quota;
  }

  enqueue(ticket: Ticket): Promise<void> {
    // Those who gave up are skipped when their turn comes, but in a pool that is stuck it never does.
    if (this.#waiters.size > this.quota.queueLimit * 2 + this.quota.limit) this.#dropAbsent();
    return new Promise((proceed) => {
      this.#waiters.push({ ticket, proceed });
      this.promote();
    });
  }

  promote(): void {
    while (this.#waiters.size > 0 && this.quota.load.usage < this.quota.limit) {
      const waiter = this.#waiters.shift();
      if (waiter !== undefined) this.quota.promote(waiter.ticket);
      waiter?.proceed();
    }
  }

  #dropAbsent(): void {
    const all = this.#waiters;
    this.#waiters = new Queue();
    for (let waiter = all.shift(); waiter; waiter = all.shift()) {
      if (this.quota.isWaiting(waiter.ticket)) this.#waiters.push(waiter);
      else waiter.proceed();
    }
  }
}

async function init({ limit, queue = 0, placement }: PoolOptions, self: ServerSelf): Promise<PoolState> {
  const buffer = Quota.allocate();
  const quota = new Quota(self.pid, buffer);
  quota.resize(limit, queue);
  const meter = new RateMeter(quota);
  let threadWasLost = false;
  const tick: Alarm = new Alarm(() => {
    meter.sample();
    // Once more, for what a lost thread did in the instant before it stopped.
    if (threadWasLost) quota.sweep();
    threadWasLost = false;
    tick.set(1000);
  }, false).set(1000);
  const stopListening = onEvent("thread.stop", () => {
    threadWasLost = true;
    quota.sweep();
  });
  self.onExit(() => {
    quota.close();
    tick.cancel();
    stopListening();
    share(self.pid, undefined);
  });
  await share(self.pid, { quota: buffer, rates: meter.buffer, placement } satisfies SharedPool);
  return new PoolState(quota);
}

export const poolServer: Definition = defineResident(import.meta.url, "pool", {
  init,
  calls: {
    wait: (pool: PoolState, ticket: Ticket) => replyLater(pool.enqueue(ticket)),
    resize(pool: PoolState, { limit, queue }: Partial<PoolOptions>) {
      pool.quota.resize(limit ?? pool.quota.limit, queue ?? pool.quota.queueLimit);
      pool.promote();
    },
  },
  casts: { promote: (pool: PoolState) => pool.promote() },
});
