/**
 * The lanes of one run of a stream: opens them on demand, keeps them fed, and takes work back from any
 * that stalls, overruns or is lost. Every input taken from the supply is reported or returned once.
 */
import { Definition } from "../definition/definition.ts";
import type { Placement } from "../definition/types.ts";
import { here, placeOf } from "../memory/thread-table.ts";
import type { SpanOption } from "../observe/tracing.ts";
import { How } from "../process/ending.ts";
import type { Code } from "../process/process.ts";
import type { Terms } from "../process/terms.ts";
import type { Pid } from "../process/types.ts";
import { leastBusyScheduler } from "../scheduler/placement.ts";
import { type Job, schedule } from "../scheduler/run-queue.ts";
import { Lane, type LaneEvents } from "./lane.ts";
import type { Item } from "./source.ts";

/** An input fails once this many threads have been lost before starting it, lest a fatal import loop for ever. */
const MOST_STRANDINGS = 3;

export interface CrewPlan {
  work: Code;
  placement: Placement;
  maxConcurrency: number;
  /** The same, unless it is the default. */
  givenConcurrency: number | undefined;
  window: number;
  timeout: number;
  /** Set only if tracing is on. */
  span: SpanOption | undefined;
  terms: Terms;
  /** Has a supervisor take a held lane on and let it begin. */
  adopt: ((lane: Pid) => Promise<unknown>) | undefined;
}

export interface Supply {
  /** The next input to run, if there is one now. */
  take(): Item | undefined;
  /** Returns an input that never started; it comes first again. */
  putBack(item: Item): void;
  finished(item: Item, how: How, value: unknown): void;
  /** No lane can be opened. */
  failed(error: unknown): void;
}

export class Crew implements Job, LaneEvents {
  readonly #plan: CrewPlan;
  readonly #supply: Supply;
  readonly #working = new Set<Lane>();
  readonly #parked = new Set<Lane>();
  #idle: Lane[] = [];
  /** Lanes that could hold more than they do. */
  readonly #hungry = new Set<Lane>();
  /** Lanes that may hold more than one input. */
  readonly #loaded = new Set<Lane>();
  /** Lanes being ended for a timeout, which still take up a slot. */
  readonly #expiring = new Set<Lane>();
  /** Lanes told to end, whose end `stop` waits for. */
  readonly #dying = new Set<Lane>();
  /** How many working or parked lanes each scheduler has, when this crew places them itself. */
  readonly #lanesOn: number[] | undefined;
  #limit: number;
  #scheduled = false;
  #stopped: (() => void) | undefined;

  constructor(plan: CrewPlan, supply: Supply) {
    this.#plan = plan;
    this.#supply = supply;
    this.#limit = plan.maxConcurrency;
    const spreads = plan.placement === "auto" && plan.work instanceof Definition && here.schedulers > 0;
    this.#lanesOn = spreads ? new Array(here.schedulers).fill(0) : undefined;
  }

  /** Hands out inputs soon: once for a whole burst of outcomes. */
  refill(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    schedule(this);
  }

  run(): void {
    this.#scheduled = false;
    // Every lane gets one input before any gets two.
    while (!this.#stopped && (this.#idle.length > 0 || this.#mayOpen())) {
      const item = this.#supply.take();
      if (item === undefined) break;
      const lane = this.#idle.pop() ?? this.#open(item);
      if (lane === undefined) break;
      lane.give(item);
      lane.flush();
      this.#hungry.add(lane);
    }
    for (const lane of this.#hungry) if (!this.#topUp(lane)) break;
    // The supply has nothing for an idle lane, but another lane may.
    if (this.#idle.length === 0) return;
    for (const lane of this.#loaded) {
      if (lane.hasWorkToSpare) this.stalled(lane);
      if (lane.items.size <= 1) this.#loaded.delete(lane);
    }
  }

  /** Ends every lane, and settles once no task is left running. */
  stop(): Promise<void> {
    return new Promise((resolve) => {
      this.#stopped = resolve;
      for (const lane of [...this.#working, ...this.#parked]) {
        this.#reclaim(lane);
        this.#close(lane, "shutdown");
      }
      if (this.#dying.size === 0) resolve();
    });
  }

  finished(lane: Lane, item: Item, how: How, value: unknown): void {
    const held = lane.items.size;
    if (held === 0) this.#idle.push(lane);
    else if (held === lane.depth >> 1) this.#hungry.add(lane);
    if (held <= lane.depth >> 1) this.refill();
    this.#supply.finished(item, how, value);
  }

  stalled(lane: Lane): void {
    this.#reclaim(lane);
    if (lane.items.size > 0) return;
    this.#dismiss(lane);
    this.#employ(lane, "parked");
  }

  recovered(lane: Lane): void {
    if (this.#working.size >= this.#limit) {
      this.#close(lane, "shutdown");
      return;
    }
    this.#dismiss(lane);
    this.#employ(lane, "working");
    this.#idle.push(lane);
    this.refill();
  }

  overran(lane: Lane): void {
    this.#reclaim(lane);
    // The task may just have ended and the next begun; then both outcomes are on their way.
    if (lane.items.size > 1) {
      lane.flush();
      return;
    }
    this.#close(lane, "timeout");
    // Neither a retry nor another input may run beside it, so its timeout is told once it has ended.
    this.#expiring.add(lane);
  }

  /** A held scheduler takes `killGrace` to replace, which the stream need not wait for. */
  lingered(lane: Lane): void {
    if (!this.#expiring.delete(lane)) return;
    this.#failAll(lane, How.TimedOut, undefined);
    this.refill();
  }

  ended(lane: Lane, how: How, reason: unknown): void {
    if (lane.state === "closing") {
      this.#dying.delete(lane);
      this.lingered(lane);
      this.#failAll(lane, how, reason);
      if (this.#dying.size === 0) this.#stopped?.();
    } else {
      this.#dismiss(lane);
      const first = lane.items.peek();
      const mayMoveOn =
        reason === "scheduler_down" && first !== undefined && ++first.strandings < MOST_STRANDINGS;
      if (lane.hasFinishedAny || mayMoveOn) this.#reclaim(lane);
      this.#failAll(lane, how, reason);
    }
    this.refill();
  }

  #mayOpen(): boolean {
    if (this.#working.size + this.#expiring.size >= this.#limit) return false;
    // A parked lane is worth replacing only on a scheduler that this stream is not yet using.
    return this.#parked.size === 0 || this.#lanesOn?.includes(0) === true;
  }

  #open(item: Item): Lane | undefined {
    const { placement, adopt } = this.#plan;
    try {
      const lane = new Lane(this, this.#plan, this.#lanesOn ? emptiest(this.#lanesOn) : placement);
      adopt?.(lane.target).catch((error) => this.#supply.failed(error));
      this.#employ(lane, "working");
      return lane;
    } catch (error) {
      // At a limit of the runtime's, the lanes that exist can still do the work.
      this.#supply.putBack(item);
      if (this.#working.size > 0) this.#limit = this.#working.size;
      else this.#supply.failed(error);
      return undefined;
    }
  }

  /** False when the supply ran out first. */
  #topUp(lane: Lane): boolean {
    const { items } = lane;
    const before = items.size;
    if (before > 0) lane.adapt(Math.floor(this.#plan.window / this.#working.size));
    let supplied = true;
    while (supplied && before > 0 && items.size < lane.depth) {
      const item = this.#supply.take();
      if (item === undefined) supplied = false;
      else lane.give(item);
    }
    if (items.size > before && lane.state === "working") {
      lane.flush();
      this.#loaded.add(lane);
    }
    if (supplied || items.size > lane.depth >> 1) this.#hungry.delete(lane);
    return supplied;
  }

  #reclaim(lane: Lane): void {
    this.#hungry.delete(lane);
    const items = lane.reclaim();
    for (const item of items) this.#supply.putBack(item);
    if (items.length > 0) this.refill();
  }

  #failAll(lane: Lane, how: How, reason: unknown): void {
    for (let item = lane.items.shift(); item; item = lane.items.shift())
      this.#supply.finished(item, how, reason);
  }

  #close(lane: Lane, reason: unknown): void {
    this.#dismiss(lane);
    // An idle lane on another thread is not waited for: that thread may be held by something else.
    if (lane.items.size > 0 || lane.thread === here.id) this.#dying.add(lane);
    lane.close(reason);
  }

  #employ(lane: Lane, state: "working" | "parked"): void {
    lane.state = state;
    (state === "working" ? this.#working : this.#parked).add(lane);
    if (this.#lanesOn) this.#lanesOn[placeOf(lane.thread) as number]++;
  }

  #dismiss(lane: Lane): void {
    this.#working.delete(lane);
    this.#parked.delete(lane);
    if (this.#lanesOn) this.#lanesOn[placeOf(lane.thread) as number]--;
    this.#hungry.delete(lane);
    this.#loaded.delete(lane);
    this.#idle = this.#stopped ? [] : this.#idle.filter((other) => other !== lane);
  }
}

/** Lanes last, so they are spread evenly whatever else is running at the moment. */
function emptiest(lanesOn: number[]): number {
  const fewest = Math.min(...lanesOn);
  return leastBusyScheduler((scheduler) => lanesOn[scheduler] === fewest);
}
