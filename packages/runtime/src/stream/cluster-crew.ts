/**
 * Runs a stream's inputs on other nodes. Lanes need shared memory, so here each input is a task of its own. It
 * goes to the thread that has the fewest of them, so a node gets more work the sooner it finishes what it has.
 */
import type { Definition } from "../definition/definition.ts";
import { hasCode } from "../errors/hornbeam-error.ts";
import { tracer } from "../observe/tracing.ts";
import { How } from "../process/ending.ts";
import { terminate } from "../process/signals.ts";
import { startProcess } from "../process/start.ts";
import { Watcher } from "../process/watcher.ts";
import { type Candidate, candidatesFor, type RemotePlacement } from "../remote/sites.ts";
import { Alarm } from "../scheduler/alarms.ts";
import { type Job, schedule } from "../scheduler/run-queue.ts";
import type { CrewPlan, Supply } from "./crew.ts";
import type { Item } from "./source.ts";

/** By default a thread has one task to run, and one more to hide the round trip. */
const TASKS_PER_THREAD = 2;

class Errand extends Watcher {
  readonly item: Item;
  readonly site: Candidate;
  readonly #crew: ClusterCrew;
  readonly #timeout: number;
  #alarm: Alarm | undefined;

  constructor(crew: ClusterCrew, item: Item, site: Candidate, timeout: number) {
    super();
    this.#crew = crew;
    this.item = item;
    this.site = site;
    this.#timeout = timeout;
  }

  /** The task's code has begun. */
  override progress(): void {
    this.#alarm = new Alarm(() => terminate(this.target, "timeout")).set(this.#timeout);
  }

  settle(how: How, value: unknown): void {
    const timedOut = this.#alarm?.isSet === false && how !== How.Returned;
    this.#alarm?.cancel();
    this.#crew.finished(this, timedOut ? How.TimedOut : how, value);
  }
}

export class ClusterCrew implements Job {
  readonly #plan: CrewPlan;
  readonly #supply: Supply;
  readonly #running = new Set<Errand>();
  readonly #countAt = new Map<string, number>();
  /** A node that fails its tasks at once always has room, and would otherwise draw their retries too. */
  readonly #failedAt = new WeakMap<Item, Candidate>();
  #scheduled = false;
  #stopped: (() => void) | undefined;

  constructor(plan: CrewPlan, supply: Supply) {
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
      const item = this.#supply.take();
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

  finished(errand: Errand, how: How, value: unknown): void {
    this.#running.delete(errand);
    this.#count(errand.site.key, -1);
    if (how !== How.Returned) this.#failedAt.set(errand.item, errand.site);
    this.#supply.finished(errand.item, how, value);
    if (this.#stopped === undefined) this.refill();
    else if (this.#running.size === 0) this.#stopped();
  }

  #choicesFor(item: Item, sites: Candidate[]): Candidate[] {
    const failedAt = this.#failedAt.get(item);
    const elsewhere = failedAt && sites.filter(({ node }) => node !== failedAt.node);
    return elsewhere?.length ? elsewhere : sites;
  }

  #start(item: Item, site: Candidate): void {
    const { work: code, placement, timeout, span, terms: inherited, adopt } = this.#plan;
    if (span !== undefined) item.span ??= tracer?.startSpan(span, inherited.trace);
    const terms = {
      ...inherited,
      trace: item.span?.trace ?? inherited.trace,
      held: adopt !== undefined,
      announces: timeout !== Infinity,
      endsWithOwner: true,
    };
    const owner = new Errand(this, item, site, timeout);
    try {
      startProcess({ code, arg: item.own, kind: "task", placement, policy: "parallel", site, owner, terms });
    } catch (error) {
      this.#supply.finished(item, How.Threw, error);
      return;
    }
    this.#running.add(owner);
    this.#count(site.key, 1);
    adopt?.(owner.target).catch((error) => this.#supply.failed(error));
  }

  #count(site: string, change: number): void {
    const count = (this.#countAt.get(site) ?? 0) + change;
    if (count === 0) this.#countAt.delete(site);
    else this.#countAt.set(site, count);
  }

  /** While the one node is away its inputs fail, so that `retry` can wait for it. */
  #refuse(error: unknown): void {
    if (this.#stopped) return;
    if (!hasCode(error, "noconnection")) this.#supply.failed(error);
    else
      for (let item = this.#supply.take(); item; item = this.#supply.take())
        this.#supply.finished(item, How.Exited, "noconnection");
  }
}
