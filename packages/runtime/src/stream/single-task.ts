/** Runs one input of a stream as a task of its own, where a worker cannot: on another node, or if it is move-only. */

import { Ending } from "../base/ending.ts";
import type { Site } from "../placement/nodes.ts";
import type { ProcessOptions } from "../process/options.ts";
import { terminate } from "../process/signals.ts";
import { startProcess } from "../process/start.ts";
import { Watcher } from "../process/watcher.ts";
import { tracer } from "../report/tracing.ts";
import { Timeout } from "../timers/timeout.ts";
import type { StreamPlan, Supply } from "./dispatcher.ts";
import type { Item } from "./item.ts";

export class SingleTask extends Watcher {
  readonly #plan: StreamPlan;
  readonly #onEnd: (ending: Ending, value: unknown) => void;
  #timer: Timeout | undefined;

  constructor(plan: StreamPlan, onEnd: (ending: Ending, value: unknown) => void) {
    super();
    this.#plan = plan;
    this.#onEnd = onEnd;
  }

  /** If it cannot start, it ends at once. */
  start(item: Item, supply: Supply, site?: Site): void {
    const { work: code, placement, timeout, span, inherited, adopt } = this.#plan;
    if (span !== undefined) item.span ??= tracer?.startSpan(span, inherited.trace);
    const options: ProcessOptions = {
      ...inherited,
      trace: item.span?.trace ?? inherited.trace,
      suspended: adopt !== undefined,
      reportsBegin: timeout !== Infinity,
      endsWithCaller: true,
    };
    try {
      startProcess({ code, arg: item.own, kind: "task", placement, site, options, resultWatcher: this });
    } catch (error) {
      this.#onEnd(Ending.Threw, error);
      return;
    }
    adopt?.(this.target).catch((error) => supply.failed(error));
  }

  /** The task's code has begun. */
  override progress(): void {
    this.#timer = new Timeout(() => terminate(this.target, "timeout")).set(this.#plan.timeout);
  }

  settle(ending: Ending, value: unknown): void {
    const timedOut = this.#timer?.isSet === false && ending !== Ending.Returned;
    this.#timer?.cancel();
    this.#onEnd(timedOut ? Ending.TimedOut : ending, value);
  }
}
