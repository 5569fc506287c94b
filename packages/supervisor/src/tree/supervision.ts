/**
 * The state of a supervisor, and what every kind of supervisor does with it.
 *
 * 1. A supervisor is a server, so one of these methods runs at a time: requests and exits wait in the
 *    mailbox while children start and stop. Timers only post to the mailbox.
 * 2. An EXIT counts only if it comes from the current process of a running child. So the EXITs of
 *    children that the supervisor stopped itself need not be flushed.
 */
import type { Exit, Pid, ServerSelf } from "../../../runtime/src/index.ts";
import {
  castToSelf,
  clock,
  copyOrError,
  describe,
  isAlive,
  isClean,
  isCrash,
  log,
  makeInspectable,
  type Outline,
  onTrappedExit,
  pauseAfter,
  stopProcess,
  Timeout,
} from "../../../runtime/src/internal.ts";
import { Child, reasonOf } from "../child/child.ts";
import { Condition } from "../child/condition.ts";
import type { Spec } from "../child/spec.ts";
import type { ChildCounts } from "../child/types.ts";
import { events, type SupervisorIdentity } from "../events.ts";
import { describeReason } from "./boot-failure.ts";
import { type Intensity, type Loss, lossCausing, outageCausing, RestartWindow } from "./intensity.ts";

export abstract class Supervision {
  /** In start order. */
  readonly children: Set<Child> = new Set();
  restarts = 0;
  protected readonly self: ServerSelf;
  protected readonly identity: SupervisorIdentity;
  protected readonly byPid: Map<Pid, Child> = new Map();
  /** The EXITs that have arrived but have not yet been handled, by sender. */
  protected readonly queuedExits: Map<Pid, Exit> = new Map();
  readonly #window: RestartWindow;
  /** Each backoff under way, and the children that wait for it. */
  readonly #backoffs = new Map<Timeout, Child[]>();

  constructor(self: ServerSelf, options: Intensity & { name?: string }) {
    this.self = self;
    this.identity = { supervisor: self.pid, name: options.name };
    this.#window = new RestartWindow(options);
    self.trapExit = true;
    onTrappedExit(self, (exit) => this.#noteArrival(exit));
    self.onExit(() => this.#cancelTimers());
    makeInspectable(self, "supervisor", (limit) => this.#outline(limit));
  }

  /** The strategy's name, for the observer. */
  protected abstract get strategy(): string;

  /** The children that restart along with this one, itself included, in start order. */
  protected abstract groupOf(child: Child): Child[];

  /** Decides what becomes of a child that has no process and is not waiting for one. */
  protected abstract handleStopped(child: Child): void;

  /** Stops every child, as the supervisor itself ends. */
  protected abstract stopAll(): Promise<void>;

  /** A child has ended by itself, and is not to be restarted. */
  protected finished(_child: Child): void {}

  protected started(_child: Child, _pid: Pid): void {}

  get title(): string {
    return `Supervisor ${describe(this.identity.name ?? this.identity.supervisor)}`;
  }

  counts(): ChildCounts {
    const counts = { specs: this.children.size, active: 0, supervisors: 0, workers: 0 };
    for (const { status, spec } of this.children) {
      if (status === "running") counts.active++;
      counts[spec.type === "worker" ? "workers" : "supervisors"]++;
    }
    return counts;
  }

  onExit(exit: Exit): Promise<void> | undefined {
    this.queuedExits.delete(exit.from);
    const child = this.byPid.get(exit.from);
    if (child?.status !== "running") return undefined;
    const { id, restart, backoff } = child.spec;
    if (events.exit.observed) events.exit.emit({ ...this.identity, id, pid: exit.from, reason: exit.reason });
    if (restart === "permanent" || (restart === "transient" && (!isClean(exit.reason) || isCrash(exit)))) {
      if (backoff !== undefined && clock() - child.startedAt > backoff.max) child.failures = 0;
      return this.#restart(child, exit.reason, lossCausing(exit, child.spec));
    }
    this.setStopped(child);
    this.handleStopped(child);
    this.finished(child);
    return undefined;
  }

  terminate(): Promise<void> {
    this.#cancelTimers();

    return this.stopAll();
  }

  /** Takes a new child on and starts it. If that fails, nothing is kept. */
  protected async add(spec: Spec): Promise<Child> {
    const child = new Child(spec);
    this.children.add(child);
    try {
      if (typeof spec.enabled === "function") {
        child.condition = new Condition(spec, this.identity, (enabled) =>
          this.#post(() => this.#toggle(child, enabled)),
        );
        child.enabled = (await child.condition.ask()) ?? false;
        child.condition.askLater();
      }
      await this.start(child);
    } catch (error) {
      this.forget(child);
      throw error;
    }
    return child;
  }

  protected async start(child: Child): Promise<void> {
    // If the supervisor was killed during an await, this code still runs, and must not start an orphan.
    if (!isAlive(this.self.pid)) throw this.self.signal.reason ?? new Error("The supervisor has ended");
    const pid = child.enabled ? await child.startProcess(this.identity) : undefined;
    this.setStopped(child);
    if (pid === undefined) {
      if (child.enabled || child.condition === undefined) this.handleStopped(child);
      return;
    }
    this.setRunning(child, pid);
  }

  protected async stop(child: Child): Promise<void> {
    const { pid, status, spec } = child;
    this.setStopped(child);
    if (pid === undefined || status !== "running") return;
    const reason = await stopProcess(pid, this.self.pid, spec.shutdown);
    const { id, shutdown } = spec;
    if (events.exit.observed)
      events.exit.emit({
        ...this.identity,
        id,
        pid,
        reason: reason === "noproc" ? this.#earlierReason(pid) : reason,
      });
    if (reason === "killed" && shutdown !== "brutal_kill") {
      log(
        "warn",
        { ...this.identity, id, pid },
        `${this.title} killed ${describe(id)}, which had not stopped within ${shutdown} ms`,
      );
    }
  }

  protected forget(child: Child): void {
    this.setStopped(child);
    child.condition?.stop();
    this.children.delete(child);
  }

  protected setRunning(child: Child, pid: Pid): void {
    child.status = "running";
    child.pid = pid;
    if (child.spec.backoff !== undefined) child.startedAt = clock();
    this.byPid.set(pid, child);
    this.started(child, pid);
  }

  protected setStopped(child: Child): void {
    const { pid, backoffTimer } = child;
    if (pid !== undefined) this.byPid.delete(pid);
    child.status = "stopped";
    child.pid = child.backoffTimer = undefined;
    if (
      backoffTimer === undefined ||
      this.#backoffs.get(backoffTimer)?.some((other) => other.backoffTimer === backoffTimer)
    )
      return;
    backoffTimer.cancel();
    this.#backoffs.delete(backoffTimer);
  }

  async #restart(child: Child, reason: unknown, loss?: Loss): Promise<void> {
    child.status = "restarting";
    if (!this.#window.admit(loss)) return this.#giveUp(child, reason);
    const { id, backoff } = child.spec;
    const delay = backoff === undefined ? 0 : pauseAfter(++child.failures, backoff);
    child.restarts++;
    this.restarts++;
    if (events.restart.observed)
      events.restart.emit({ ...this.identity, id, reason, restarts: child.restarts, delay });

    const members = this.groupOf(child);
    for (const sibling of members.toReversed()) {
      if (sibling === child) continue;
      await this.stop(sibling);
      if (sibling.spec.restart === "temporary" && sibling.enabled) this.forget(sibling);
    }
    const group = members.filter((member) => this.children.has(member));
    if (delay === 0) return this.#startGroup(group);

    const backoffTimer: Timeout = new Timeout(() => this.#post(() => this.#resume(backoffTimer))).set(delay);
    this.#backoffs.set(backoffTimer, group);
    for (const member of group)
      if (member.enabled) Object.assign(member, { status: "restarting", backoffTimer });
  }

  #resume(backoffTimer: Timeout): Promise<void> {
    const waiting =
      this.#backoffs.get(backoffTimer)?.filter((child) => child.backoffTimer === backoffTimer) ?? [];
    this.#backoffs.delete(backoffTimer);
    return this.#startGroup(waiting);
  }

  /**
   * Starts the children in order. If one fails, those after it stay down, and its retry queues in the mailbox
   * behind any requests.
   */
  async #startGroup(group: Child[]): Promise<void> {
    for (const [index, child] of group.entries()) {
      try {
        await this.start(child);
      } catch (error) {
        if (!isAlive(this.self.pid)) return;
        for (const later of group.slice(index + 1)) this.setStopped(later);
        const reason = this.#reportFailedStart(child, error);
        Object.assign(child, { status: "restarting", backoffTimer: undefined });
        const { restarts } = child;
        // By the time of the retry, the child may have been stopped by `terminateChild`, or restarted along with a
        // sibling.
        const stillDue = () =>
          child.status === "restarting" && child.backoffTimer === undefined && child.restarts === restarts;
        return this.#post(
          () => stillDue() && this.#restart(child, reason, outageCausing(reason, child.spec)),
        );
      }
    }
  }

  #giveUp(child: Child, reason: unknown): void {
    const details = { ...this.identity, id: child.spec.id, pid: child.pid, reason };
    log(
      "error",
      details,
      `${this.title} gave up on ${describe(details.id)} after ${this.#window}: ${describeReason(reason)}`,
    );
    if (events.giveUp.observed) events.giveUp.emit(details);
    this.self.stop("shutdown");
  }

  async #toggle(child: Child, enabled: boolean | undefined): Promise<void> {
    if (this.children.has(child) && enabled !== undefined && enabled !== child.enabled) {
      child.enabled = enabled;
      const { pid } = child;
      try {
        await (enabled ? this.start(child) : this.stop(child));
        // Keep the old pid: it is the only way for `terminateChild` to name a dynamic supervisor's disabled child.
        if (!enabled && pid !== undefined) this.byPid.set(pid, Object.assign(child, { pid }));
      } catch (error) {
        // The start is tried again at the next check, and does not count towards the restart intensity.
        child.enabled = false;
        this.#reportFailedStart(child, error);
      }
    }
    child.condition?.askLater();
  }

  #reportFailedStart({ spec: { id } }: Child, error: unknown): unknown {
    const reason = copyOrError(reasonOf(error));
    log(
      "error",
      { ...this.identity, id, reason },
      `${this.title} could not start ${describe(id)}: ${describeReason(reason)}`,
    );
    return reason;
  }

  /** Linking to a child that has ended brings a second EXIT, with "noproc", so keep only the first. */
  #noteArrival(exit: Exit): void {
    if (!this.queuedExits.has(exit.from)) this.queuedExits.set(exit.from, exit);
  }

  /** Why a child ended before it could be stopped. */
  #earlierReason(pid: Pid): unknown {
    const exit = this.queuedExits.get(pid);
    return exit === undefined ? "noproc" : exit.reason;
  }

  #outline(limit: number): Outline {
    const children: Outline["children"] = [];
    for (const child of this.children) {
      if (children.length >= limit) break;
      children.push({ ...child.info, restarts: child.restarts });
    }
    return { strategy: this.strategy, total: this.children.size, children };
  }

  /** Queues `step` in the supervisor's mailbox, so that it never runs in the middle of another handler. */
  #post(step: () => unknown): void {
    castToSelf(this.self.pid, "step", step);
  }

  #cancelTimers(): void {
    for (const backoffTimer of this.#backoffs.keys()) backoffTimer.cancel();
    for (const child of this.children) child.condition?.stop();
  }
}
