import { randomUUID } from "node:crypto";
import { type EventLoopUtilization, monitorEventLoopDelay, performance } from "node:perf_hooks";
import { defineTask, detached, Task } from "../../../runtime/src/index.ts";
import { rules, runningThreads } from "../../../runtime/src/internal.ts";
import { type Verdict, verdict, worst } from "../status.ts";
import type { CheckFn } from "../types.ts";
import { amount, grade, type Levels, levelRules, percent, share } from "./levels.ts";

const RESOLUTION_MS = 20;
/** A thread that has not answered by then is blocked. */
const BLOCKED_AFTER_MS = 1000;
/** A thread stops measuring for a check that has not asked for this long. */
const ABANDONED_MS = 600_000;

interface Figures {
  /** The longest that the loop was late, in milliseconds. */
  delay: number;
  utilization: number;
}

/** One check's measurement of this thread, since it last asked. */
class Meter {
  readonly #histogram = monitorEventLoopDelay({ resolution: RESOLUTION_MS });
  readonly #expiry: NodeJS.Timeout;
  #since: EventLoopUtilization = performance.eventLoopUtilization();

  constructor(forget: () => void) {
    this.#histogram.enable();
    const stop = () => this.#histogram.disable() && forget();
    this.#expiry = detached(() => setTimeout(stop, ABANDONED_MS).unref());
  }

  take(): Figures {
    const { utilization, active, idle } = performance.eventLoopUtilization(this.#since);
    // With no sample, the loop never got to its timer: it was late by the whole window.
    const longest = this.#histogram.count === 0 ? active + idle : this.#histogram.max / 1e6;
    this.#since = performance.eventLoopUtilization();
    this.#histogram.reset();
    this.#expiry.refresh();
    return { delay: Math.max(0, longest - RESOLUTION_MS), utilization };
  }
}

const meters = new Map<string, Meter>();

const measure = defineTask(import.meta.url, "measure event loop", async (check: string, self) => {
  const meter = meters.get(check) ?? new Meter(() => meters.delete(check));
  meters.set(check, meter);
  // Lets the histogram record a stall that has only just ended, and gives a first window some length.
  await self.sleep(RESOLUTION_MS * 2.5);
  const figures = meter.take();
  // After a reset the histogram needs one tick to have something to measure from.
  await self.sleep(RESOLUTION_MS * 1.5);
  return figures;
});

/**
 * Grades the main thread and each running scheduler, since the last run, by the longest `delay` of its loop (by default a warning
 * at 100 ms and critical at 1000) and by its `utilization` (a warning at 0.95). Task threads are meant to be busy, so they are not graded.
 */
export function eventLoop(options: { delay?: Levels; utilization?: Levels } = {}): CheckFn {
  rules.checkOptions("checks.eventLoop", options, {
    delay: rules.shape(levelRules(amount)),
    utilization: rules.shape(levelRules(share)),
  });
  const { delay = { warning: 100, critical: 1000 }, utilization = { warning: 0.95 } } = options;
  const id = randomUUID();
  /**
   * The unanswered measurement on each thread, which the next run reuses. Killing it would end a blocked thread,
   * and starting more would pile them up.
   */
  const asked = new Map<number | "main", Task<Figures>>();

  async function judge(placement: number | "main"): Promise<[string, Verdict]> {
    const task = asked.get(placement) ?? Task.async(measure, id, { placement });
    asked.set(placement, task);
    const outcome = await task.yield(BLOCKED_AFTER_MS);
    const name = placement === "main" ? placement : `scheduler ${placement}`;
    if (outcome !== undefined) asked.delete(placement);
    if (!outcome?.ok) return [name, verdict("outage", "Its event loop is blocked")];
    const figures = outcome.value;
    const status = worst(grade(figures.delay, delay), grade(figures.utilization, utilization));
    return [
      name,
      verdict(
        status,
        `Up to ${Math.round(figures.delay)} ms late, and ${percent(figures.utilization)} busy`,
        figures,
      ),
    ];
  }

  return async (): Promise<Verdict> => {
    const threads = await Promise.all(runningThreads().map(judge));
    return {
      status: threads.map(([, { status }]) => status).reduce(worst),
      children: Object.fromEntries(threads),
    };
  };
}
