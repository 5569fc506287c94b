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
  Timeout,
} from "../../../runtime/src/internal.ts";
import type { Verdict } from "../status.ts";
import type { CheckChange, HealthOptions, Snapshot } from "../types.ts";
import { CheckRecord } from "./check-record.ts";
import type { CheckPlan } from "./options.ts";
import type { Result } from "./result.ts";
import { Runner } from "./runner.ts";
import { type Publication, publications, type View, viewOf } from "./view.ts";

const DEFAULT_EVERY = 10_000;
/** Replicas that started together drift apart. It only ever lengthens a pause. */
const JITTER = 0.1;

export interface MonitorPlan {
  checks: CheckPlan[];
  options: HealthOptions;
}

interface Slot {
  record: CheckRecord;
  /** For its next run or, if it is pushed, for when it goes stale. It does not hold Node open. */
  timer: Timeout;
  /** Whoever wants a run while one is going shares it. */
  run: Promise<void> | undefined;
}

class Monitor {
  readonly #self: ServerSelf;
  readonly #options: HealthOptions;
  readonly #slots = new Map<string, Slot>();
  readonly #runner = new Runner();
  readonly #fields: Omit<Publication, "entries">;
  #snapshot: Snapshot | undefined;
  #stopped = false;

  constructor({ checks, options }: MonitorPlan, self: ServerSelf) {
    this.#self = self;
    this.#options = options;
    const { probes = {}, metadata = {}, version } = options;
    this.#fields = { probes, metadata, version, manual: undefined, draining: false, started: false };
    let restarts = 0;
    const stops = [
      onEvent("application.phase", () => this.#publish()),
      onEvent("supervisor.child.restart", () => publications.set(`${self.pid}restarts`, String(++restarts))),
    ];
    self.onExit(() => {
      this.#stopped = true;
      for (const stop of stops) stop();
      for (const { timer } of this.#slots.values()) timer.cancel();
      this.#runner.stop();
      for (const key of [self.pid, `${self.pid}restarts`]) publications.set(key, undefined);
    });
    this.add(checks);
  }

  add(plans: CheckPlan[]): Refused | undefined {
    const taken = plans.find(({ name }) => this.#slots.has(name));
    if (taken)
      return new Refused(
        failure("already_present", `Health.add: there is already a check named ${describe(taken.name)}`),
      );
    const saved = this.#snapshot === undefined ? this.#options.restore?.checks : undefined;
    for (const plan of plans) {
      const record = new CheckRecord(
        plan,
        saved && Object.hasOwn(saved, plan.name) ? saved[plan.name] : undefined,
      );
      const slot: Slot = { record, timer: new Timeout(() => this.#due(slot), false), run: undefined };
      this.#slots.set(plan.name, slot);
      const { run, initialDelay = 0 } = plan.options;
      if (run === undefined || record.isOnRequest) this.#arm(slot);
      else if (initialDelay > 0) slot.timer.set(initialDelay);
      else castToSelf(this.#self.pid, "run", slot);
    }
    return this.#publish();
  }

  remove(name: string): Refused | undefined {
    if (!this.#slots.has(name)) return unknownCheck("Health.remove", name);
    const removed = new Set<string | undefined>([name]);
    for (const { record, timer } of this.#slots.values()) {
      if (!removed.has(record.name) && !removed.has(record.parent)) continue;
      removed.add(record.name);
      timer.cancel();
      this.#slots.delete(record.name);
    }
    return this.#publish();
  }

  set(name: string, result: Result, ttl: number | undefined): Refused | undefined {
    const slot = this.#slots.get(name);
    if (slot === undefined) return unknownCheck("Health.set", name);
    this.#changed(slot.record.record(result, undefined, ttl));
    if (slot.record.options.run === undefined) this.#arm(slot);
    return undefined;
  }

  amend(fields: Partial<Publication>): undefined {
    const metadata = { ...this.#fields.metadata, ...fields.metadata };
    Object.assign(this.#fields, fields, { metadata });
    return this.#publish();
  }

  /** Runs the named on-request checks whose results have lapsed. */
  async demand(names: string[]): Promise<void> {
    const slots = names.flatMap((name) => this.#slots.get(name) ?? []);
    await Promise.all(slots.map((slot) => (slot.record.expires ?? Infinity) <= clock() && this.run(slot)));
  }

  async refresh(): Promise<void> {
    await Promise.all(Array.from(this.#slots.values(), (slot) => slot.record.options.run && this.run(slot)));
  }

  run(slot: Slot): Promise<void> {
    slot.run ??= this.#runOnce(slot).finally(() => {
      slot.run = undefined;
    });
    return slot.run;
  }

  async #runOnce(slot: Slot): Promise<void> {
    const { record } = slot;
    const { name, options } = record;
    slot.timer.cancel();
    this.#runner.hook("onRunStart", this.#options.onRunStart, name);
    const { result, duration } = await this.#runner.check(name, options, this.#options.around);
    if (this.#stopped || this.#slots.get(name) !== slot) return;
    this.#changed(record.record(result, duration, undefined));
    this.#runner.hook("onRunEnd", this.#options.onRunEnd, name, { ...record.state });
    const { every = DEFAULT_EVERY } = options;
    if (every !== "request") slot.timer.set(every * (1 + Math.random() * JITTER));
  }

  #arm({ record, timer }: Slot): void {
    timer.set(
      record.isOnRequest || record.expires === undefined ? Infinity : Math.max(0, record.expires - clock()),
    );
  }

  #due(slot: Slot): void {
    if (slot.record.options.run === undefined) this.#changed(slot.record.goStale());
    else castToSelf(this.#self.pid, "run", slot);
  }

  #changed(change: CheckChange): void {
    this.#publish();
    if (change.now.status !== change.before.status)
      this.#runner.hook("onCheckChange", this.#options.onCheckChange, structuredClone(change));
  }

  #publish(): undefined {
    const { pid } = this.#self;
    const entries = [...this.#slots.values()].flatMap(({ record }) => record.entries());
    publications.set(pid, JSON.stringify({ ...this.#fields, entries } satisfies Publication));
    const view = viewOf(pid) as View;
    if (!this.#fields.started && view.read("startup").passes) return this.amend({ started: true });
    const before = this.#snapshot;
    this.#snapshot = view.read(undefined).snapshot;
    if (this.#snapshot.status !== before?.status)
      this.#runner.hook("onChange", this.#options.onChange, this.#snapshot, before);
  }
}

function unknownCheck(caller: string, name: string): Refused {
  return new Refused(failure("not_found", `${caller}: there is no check named ${describe(name)}`));
}

export const monitorServer: Definition = defineBuiltInServer(import.meta.url, "health", {
  init(plan: MonitorPlan, self) {
    makeInspectable(self, "health");
    return new Monitor(plan, self);
  },
  calls: {
    add: (monitor: Monitor, plans: CheckPlan[]) => monitor.add(plans),
    remove: (monitor: Monitor, name: string) => monitor.remove(name),
    set: (monitor: Monitor, args: [string, Result, number | undefined]) => monitor.set(...args),
    amend: (
      monitor: Monitor,
      fields: { metadata?: Record<string, unknown>; manual?: Verdict; draining?: boolean },
    ) => monitor.amend(fields),
    demand: (monitor: Monitor, names: string[]) => replyLater(monitor.demand(names)),
    refresh: (monitor: Monitor) => replyLater(monitor.refresh()),
  },
  casts: { run: (monitor: Monitor, slot: Slot) => void monitor.run(slot) },
});
