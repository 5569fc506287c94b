/** The process behind a health monitor: it schedules checks, keeps their records, and publishes after each change. */

import { onEvent, replyLater, type ServerSelf } from "../../../runtime/src/index.ts";
import {
  castToSelf,
  clock,
  type Definition,
  defineBuiltInServer,
  describe,
  failure,
  makeInspectable,
  Refused,
  random,
  Timeout,
} from "../../../runtime/src/internal.ts";
import type { Verdict } from "../status.ts";
import type { CheckChange, HealthOptions, Snapshot } from "../types.ts";
import { CheckRecord } from "./check-record.ts";
import type { CheckConfig } from "./options.ts";
import type { Result } from "./result.ts";
import { Runner } from "./runner.ts";
import { savedCheck } from "./saved.ts";
import { type PublishedState, publishedStates, type View, viewOf } from "./view.ts";

const DEFAULT_EVERY = 10_000;
/**
 * Lengthens each pause by up to this share, so that replicas that started together do not run their checks
 * together.
 */
const JITTER = 0.1;

export interface MonitorConfig {
  checks: CheckConfig[];
  options: HealthOptions;
}

interface ScheduledCheck {
  record: CheckRecord;
  /**
   * Fires for the check's next run or, if the check is pushed, when its result goes stale. It does not keep Node
   * running.
   */
  timer: Timeout;
  /** Whoever wants a run while one is going shares it. */
  run: Promise<void> | undefined;
}

class Monitor {
  readonly #self: ServerSelf;
  readonly #options: HealthOptions;
  readonly #checks = new Map<string, ScheduledCheck>();
  readonly #runner: Runner;
  readonly #fields: Omit<PublishedState, "entries">;
  #snapshot: Snapshot | undefined;
  #stopped = false;

  constructor({ checks, options }: MonitorConfig, self: ServerSelf) {
    this.#self = self;
    this.#options = options;
    const { probes = {}, metadata = {}, version, build, timeout } = options;
    this.#runner = new Runner(timeout);
    this.#fields = { probes, metadata, version, build, manual: undefined, draining: false, started: false };
    let restarts = 0;
    const stops = [
      onEvent("application.phase", () => this.#publish()),
      onEvent("supervisor.child.restart", () =>
        publishedStates.set(`${self.pid}restarts`, String(++restarts)),
      ),
    ];
    self.onExit(() => {
      this.#stopped = true;
      for (const stop of stops) stop();
      for (const { timer } of this.#checks.values()) timer.cancel();
      this.#runner.stop();
      for (const key of [self.pid, `${self.pid}restarts`]) publishedStates.set(key, undefined);
    });
    this.add(checks);
  }

  add(configs: CheckConfig[]): Refused | undefined {
    const taken = configs.find(({ name }) => this.#checks.has(name));
    if (taken)
      return new Refused(
        failure("already_present", `Health.add: there is already a check named ${describe(taken.name)}`),
      );
    const saved = this.#snapshot === undefined ? this.#options.restore : undefined;
    const names = new Set(configs.map(({ name }) => name));
    for (const config of configs) {
      const record = new CheckRecord(config, saved && savedCheck(saved, config.name, names));
      const scheduled: ScheduledCheck = {
        record,
        timer: new Timeout(() => this.#due(scheduled), false),
        run: undefined,
      };
      this.#checks.set(config.name, scheduled);
      const { run, initialDelay = 0 } = config.options;
      if (run === undefined || record.isOnRequest) this.#arm(scheduled);
      else if (initialDelay > 0) scheduled.timer.set(initialDelay);
      else castToSelf(this.#self.pid, "run", scheduled);
    }
    return this.#publish();
  }

  remove(name: string): Refused | undefined {
    if (!this.#checks.has(name)) return unknownCheck("Health.remove", name);
    const removed = new Set<string | undefined>([name]);
    for (const { record, timer } of this.#checks.values()) {
      if (!removed.has(record.name) && !removed.has(record.parent)) continue;
      removed.add(record.name);
      timer.cancel();
      this.#checks.delete(record.name);
    }
    return this.#publish();
  }

  set(name: string, result: Result, ttl: number | undefined): Refused | undefined {
    const scheduled = this.#checks.get(name);
    if (scheduled === undefined) return unknownCheck("Health.set", name);
    this.#changed(scheduled.record.record(result, undefined, ttl));
    if (scheduled.record.options.run === undefined) this.#arm(scheduled);
    return undefined;
  }

  amend(fields: Partial<PublishedState>): undefined {
    const metadata = { ...this.#fields.metadata, ...fields.metadata };
    Object.assign(this.#fields, fields, { metadata });
    return this.#publish();
  }

  removeMetadata(key: string): undefined {
    const { [key]: _, ...metadata } = this.#fields.metadata;
    this.#fields.metadata = metadata;
    return this.#publish();
  }

  /** Runs the named on-request checks whose results have lapsed. */
  async runExpired(names: string[]): Promise<void> {
    const selected = names.flatMap((name) => this.#checks.get(name) ?? []);
    await Promise.all(
      selected.map((scheduled) => (scheduled.record.expires ?? Infinity) <= clock() && this.run(scheduled)),
    );
  }

  async refresh(): Promise<void> {
    await Promise.all(
      Array.from(this.#checks.values(), (scheduled) => scheduled.record.options.run && this.run(scheduled)),
    );
  }

  run(scheduled: ScheduledCheck): Promise<void> {
    scheduled.run ??= this.#runOnce(scheduled).finally(() => {
      scheduled.run = undefined;
    });
    return scheduled.run;
  }

  async #runOnce(scheduled: ScheduledCheck): Promise<void> {
    const { record } = scheduled;
    const { name, options } = record;
    scheduled.timer.cancel();
    this.#runner.hook("onRunStart", this.#options.onRunStart, name);
    const { result, duration } = await this.#runner.check(name, options, this.#options.around);
    if (this.#stopped || this.#checks.get(name) !== scheduled) return;
    this.#changed(record.record(result, duration, undefined));
    this.#runner.hook("onRunEnd", this.#options.onRunEnd, name, { ...record.state });
    const { every = DEFAULT_EVERY } = options;
    if (every !== "request") scheduled.timer.set(every * (1 + random() * JITTER));
  }

  #arm({ record, timer }: ScheduledCheck): void {
    timer.set(
      record.isOnRequest || record.expires === undefined ? Infinity : Math.max(0, record.expires - clock()),
    );
  }

  #due(scheduled: ScheduledCheck): void {
    if (scheduled.record.options.run === undefined) this.#changed(scheduled.record.goStale());
    else castToSelf(this.#self.pid, "run", scheduled);
  }

  #changed(change: CheckChange): void {
    this.#publish(change);
    if (change.now.status !== change.before.status)
      this.#runner.hook("onCheckChange", this.#options.onCheckChange, structuredClone(change));
  }

  #publish(cause?: CheckChange): undefined {
    const { pid } = this.#self;
    const entries = [...this.#checks.values()].flatMap(({ record }) => record.entries());
    publishedStates.set(pid, JSON.stringify({ ...this.#fields, entries } satisfies PublishedState));
    const view = viewOf(pid) as View;
    if (!this.#fields.started && view.read("startup").passes) {
      this.#fields.started = true;
      return this.#publish(cause);
    }
    const before = this.#snapshot;
    this.#snapshot = view.read(undefined).snapshot;
    if (this.#snapshot.status !== before?.status)
      this.#runner.hook("onChange", this.#options.onChange, this.#snapshot, before);
    if (before !== undefined) this.#tellListeners(this.#snapshot, before, cause);
  }

  /** Compares snapshots, and not records, because only there is a check as bad as its children. */
  #tellListeners(snapshot: Snapshot, earlier: Snapshot, cause: CheckChange | undefined): void {
    for (const [name, { record }] of this.#checks) {
      const { onChange } = record.options;
      if (onChange === undefined || !Object.hasOwn(earlier.checks, name)) continue;
      const [now, before] = [snapshot.checks[name], earlier.checks[name]];
      if (now.status === before.status) continue;
      const recovered = now.status === "ok" ? cause?.recovered : undefined;
      const change = structuredClone({ name, now, before, ...(recovered && { recovered }) });
      this.#runner.hook(`checks[${describe(name)}].onChange`, onChange, change);
    }
  }
}

function unknownCheck(caller: string, name: string): Refused {
  return new Refused(failure("not_found", `${caller}: there is no check named ${describe(name)}`));
}

export const monitorServer: Definition = defineBuiltInServer(import.meta.url, "health", {
  init(config: MonitorConfig, self) {
    makeInspectable(self, "health");
    return new Monitor(config, self);
  },
  calls: {
    add: (monitor: Monitor, configs: CheckConfig[]) => monitor.add(configs),
    remove: (monitor: Monitor, name: string) => monitor.remove(name),
    set: (monitor: Monitor, args: [string, Result, number | undefined]) => monitor.set(...args),
    amend: (
      monitor: Monitor,
      fields: { metadata?: Record<string, unknown>; manual?: Verdict; draining?: boolean },
    ) => monitor.amend(fields),
    removeMetadata: (monitor: Monitor, key: string) => monitor.removeMetadata(key),
    runExpired: (monitor: Monitor, names: string[]) => replyLater(monitor.runExpired(names)),
    refresh: (monitor: Monitor) => replyLater(monitor.refresh()),
  },
  casts: { run: (monitor: Monitor, scheduled: ScheduledCheck) => void monitor.run(scheduled) },
});
