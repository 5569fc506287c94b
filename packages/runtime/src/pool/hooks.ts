/** Frees a task's place in its pool on the task's own thread, which may never have imported the supervisor package. */

import { clock } from "../base/clock.ts";
import type { Pid } from "../base/types.ts";
import type { PoolHooks, PoolSlot } from "../process/hooks.ts";
import type { Permit } from "../process/options.ts";
import { Quota } from "./quota.ts";

class RunningSlot implements PoolSlot {
  // Kept from the start, since the pool may be gone by the time the task ends.
  readonly #quota: Quota;
  readonly #permit: Permit;
  readonly #beganAt = clock();

  constructor(quota: Quota, permit: Permit) {
    this.#quota = quota;
    this.#permit = permit;
  }

  get sentinel(): Pid {
    return this.#quota.sentinel;
  }

  release(): void {
    this.#quota.recordRun(clock() - this.#beganAt);
    this.#quota.release(this.#permit);
  }
}

export const quotaHooks: PoolHooks = {
  begin(pool, given) {
    const quota = Quota.of(pool);
    const permit = quota?.takeOver(given);
    return quota && permit !== undefined ? new RunningSlot(quota, permit) : undefined;
  },
  cancel: (pool, permit) => Quota.of(pool)?.release(permit),
};
