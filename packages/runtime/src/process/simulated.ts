/** How a start reaches its process, and the answers come back, in a simulation that has a seed. */

import type { Ending, Update } from "../base/ending.ts";
import type { SeededOrder } from "../base/simulator.ts";
import type { Pid } from "../base/types.ts";
import { Op } from "../transport/frame.ts";
import { expectAnswer } from "./watch.ts";
import { Watcher } from "./watcher.ts";

/** Like a `RemoteWatcher`, but it makes no copy, since the result of plain code passes by reference. */
class DelayedWatcher extends Watcher {
  readonly #order: SeededOrder;
  readonly #answerId: number;

  constructor(order: SeededOrder, answerId: number) {
    super();
    this.#order = order;
    this.#answerId = answerId;
  }

  settle(ending: Ending, value: unknown): void {
    this.#order.post(Op.Settle, "", this.#answerId, ending, value);
  }

  override progress(update: Update, value: unknown): void {
    this.#order.post(Op.Progress, "", this.#answerId, update, value);
  }
}

/** What is to stand for a result watcher of `pid`. */
export function delayed(order: SeededOrder, watcher: Watcher | undefined, pid: Pid): Watcher | undefined {
  if (watcher === undefined || watcher.isAlwaysBeside) return watcher;
  return new DelayedWatcher(order, expectAnswer(watcher, pid));
}
