/**
 * Runs a stream's inputs on other nodes. Workers need shared memory, so here each input is a task of its own. It goes
 * to the thread that has the fewest of them, so a node gets more work the sooner it finishes what it has.
 */

import { Ending } from "../base/ending.ts";
import type { Definition } from "../definition/definition.ts";
import { hasCode } from "../errors/hornbeam-error.ts";
import { type Candidate, candidatesFor, type RemotePlacement } from "../placement/nodes.ts";
import { terminate } from "../process/signals.ts";
import { type Job, schedule } from "../scheduler/run-queue.ts";
import type { StreamPlan, Supply } from "./dispatcher.ts";
import type { Item } from "./item.ts";
import { SingleTask } from "./single-task.ts";

/** By default a thread has one task to run, and one more to hide the round trip. */
const TASKS_PER_THREAD = 2;

export class ClusterDispatcher implements Job {
  readonly #plan: StreamPlan;
  readonly #supply: Supply;
  readonly #running = new Set<SingleTask>();
  readonly #countAt = new Map<string, number>();
  /**
   * Where each input last failed, so that its retry goes elsewhere. A node that fails its tasks at once always has
   * room, and would otherwise get the retries too.
   */
  readonly #failedAt = new WeakMap<Item, Candidate>();
  #scheduled = false;
  #stopped: (() => void) | undefined;

  constructor(plan: StreamPlan, supply: Supply) {
    this.#plan = plan;
    this.#supply = supply;
  }

  /** Hands out inputs soon: once for a whole burst of outcomes. */
  refill(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    schedule(this);
  }

  run(): void {
    this.#scheduled = false;
    const { work, placement, givenConcurrency } = this.#plan;
    let sites: Candidate[];
    try {
      sites = candidatesFor(work as Definition, placement as RemotePlacement);
    } catch (error) {
      this.#refuse(error);
      return;
    }
    const limit = givenConcurrency ?? sites.length * TASKS_PER_THREAD;
    const count = ({ key }: Candidate) => this.#countAt.get(key) ?? 0;
    while (!this.#stopped && this.#running.size < limit) {
      const item = this.#supply.take(limit);
      if (item === undefined) break;
      const site = this.#choicesFor(item, sites).reduce((a, b) =>
        (count(b) - count(a) || b.tasks - a.tasks) < 0 ? b : a,
      );
      this.#start(item, site);
    }
  }

  /** Ends every task, and settles once each has ended or its node is lost. */
  stop(): Promise<void> {
    return new Promise((resolve) => {
      this.#stopped = resolve;
      if (this.#running.size === 0) resolve();
      for (const { target } of this.#running) terminate(target, "shutdown");
    });
  }

  #choicesFor(item: Item, sites: Candidate[]): Candidate[] {
    const failedAt = this.#failedAt.get(item);
    const elsewhere = failedAt && sites.filter(({ node }) => node !== failedAt.node);
    return elsewhere?.length ? elsewhere : sites;
  }

  #start(item: Item, site: Candidate): void {
    const task = new SingleTask(this.#plan, (ending, value) => {
      this.#running.delete(task);
      this.#count(site.key, -1);
      if (ending !== Ending.Returned) this.#failedAt.set(item, site);
      this.#supply.finished(item, ending, value);
      if (this.#stopped === undefined) this.refill();
      else if (this.#running.size === 0) this.#stopped();
    });
    this.#running.add(task);
    this.#count(site.key, 1);
    task.start(item, this.#supply, site);
  }

  #count(site: string, change: number): void {
    const count = (this.#countAt.get(site) ?? 0) + change;
    if (count === 0) this.#countAt.delete(site);
    else this.#countAt.set(site, count);
  }

  /**
   * There is nowhere to run. If the chosen node is only disconnected, each input fails instead of the stream, so that
   * `retry` can wait for the node.
   */
  #refuse(error: unknown): void {
    if (this.#stopped) return;
    if (!hasCode(error, "noconnection")) this.#supply.failed(error);
    else
      for (let item = this.#supply.take(1); item; item = this.#supply.take(1))
        this.#supply.finished(item, Ending.Exited, "noconnection");
  }
}
