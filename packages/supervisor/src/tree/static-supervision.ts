import type { Pid, ServerSelf } from "../../../runtime/src/index.ts";
import { clock, copyOrError, describe, failure, newRef, rules } from "../../../runtime/src/internal.ts";
import { type Child, reasonOf } from "../child/child.ts";
import { checkPlacements, checkSpec, checkSpecs, type Spec } from "../child/spec.ts";
import type { Children } from "../child/types.ts";
import { events } from "../events.ts";
import type { BootFailure } from "./boot-failure.ts";
import { INTENSITY_OPTIONS, type Intensity } from "./intensity.ts";
import { Supervision } from "./supervision.ts";

/** How a supervisor reacts to its children's ends. */
export interface SupervisorOptions extends Intensity {
  /** Restart just that child (the default), every child, or that child and those after it. */
  strategy?: "one_for_one" | "one_for_all" | "rest_for_one";
  /** Stop when any, or the last, significant child ends without being restarted. Default "never". */
  autoShutdown?: "never" | "any_significant" | "all_significant";
}

export const SUPERVISOR_OPTIONS: rules.Rules = {
  ...INTENSITY_OPTIONS,
  strategy: rules.oneOf("one_for_one", "one_for_all", "rest_for_one"),
  autoShutdown: rules.oneOf("never", "any_significant", "all_significant"),
};

export function allowsSignificant({ autoShutdown = "never" }: SupervisorOptions): boolean {
  return autoShutdown !== "never";
}

/** Children with ids, started in order and stopped in reverse. */
export class StaticSupervision extends Supervision {
  readonly #options: SupervisorOptions;
  readonly #byId = new Map<string, Child>();

  constructor(self: ServerSelf, options: SupervisorOptions & { name?: string }) {
    super(self, options);
    this.#options = options;
  }

  async boot(children: Children): Promise<this> {
    const span = { ...this.identity, ref: newRef() };
    const start = clock();
    let outcome = {};
    if (events.startupStart.observed) events.startupStart.emit(span);
    try {
      const specs = checkSpecs(
        this.title,
        typeof children === "function" ? await children() : children,
        allowsSignificant(this.#options),
      );
      checkPlacements(this.title, specs);
      const failed = await this.#addAll(specs);
      if (failed !== undefined) {
        outcome = { reason: failed };
        await this.terminate();
        this.self.stop(failed);
      }
      return this;
    } catch (error) {
      outcome = { reason: copyOrError(error) };
      throw error;
    } finally {
      if (events.startupStop.observed)
        events.startupStop.emit({ ...span, duration: clock() - start, ...outcome });
    }
  }

  async startById(value: unknown, caller: string): Promise<Pid | undefined> {
    const spec = checkSpec(caller, "spec", value, allowsSignificant(this.#options));
    checkPlacements(caller, [spec]);
    const known = this.#byId.get(spec.id);
    if (known === undefined) return (await this.#add(spec)).pid;
    const { pid } = known.info;
    if (pid !== undefined)
      throw failure("already_started", `${caller}: ${describe(spec.id)} is running as ${pid}`, { pid });
    throw failure(
      "already_present",
      `${caller}: ${describe(spec.id)} exists but is ${known.status}; use restartChild or deleteChild`,
    );
  }

  async terminateById(id: string, caller: string): Promise<void> {
    const child = this.#find(id, caller);
    await this.stop(child);
    this.handleStopped(child);
  }

  async restartById(id: string, caller: string): Promise<Pid | undefined> {
    const child = this.#findStopped(id, caller);
    await this.start(child);
    return child.info.pid;
  }

  deleteById(id: string, caller: string): void {
    this.forget(this.#findStopped(id, caller));
  }

  protected get strategy(): string {
    return this.#options.strategy ?? "one_for_one";
  }

  protected groupOf(child: Child): Child[] {
    const { strategy } = this;
    if (strategy === "one_for_one") return [child];
    const all = [...this.children];
    return strategy === "one_for_all" ? all : all.slice(all.indexOf(child));
  }

  protected handleStopped(child: Child): void {
    if (child.spec.restart === "temporary" && child.enabled) this.forget(child);
  }

  protected override forget(child: Child): void {
    super.forget(child);
    this.#byId.delete(child.spec.id);
  }

  protected override finished({ spec }: Child): void {
    if (!spec.significant) return;
    const remains = () =>
      [...this.children].some((other) => other.spec.significant && other.status !== "stopped");
    if (this.#options.autoShutdown === "any_significant" || !remains()) this.self.stop("shutdown");
  }

  protected async stopAll(): Promise<void> {
    const stopRank = ({ spec }: Child) => Number(spec.stopLast === true);
    for (const child of [...this.children].reverse().sort((a, b) => stopRank(a) - stopRank(b)))
      await this.stop(child);
  }

  async #addAll(specs: Spec[]): Promise<BootFailure | undefined> {
    for (const spec of specs) {
      try {
        await this.#add(spec);
      } catch (error) {
        return { shutdown: { failedToStartChild: spec.id, reason: copyOrError(reasonOf(error)) } };
      }
    }
    return undefined;
  }

  async #add(spec: Spec): Promise<Child> {
    const child = await this.add(spec);
    if (this.children.has(child)) this.#byId.set(spec.id, child);
    return child;
  }

  #find(id: string, caller: string): Child {
    const child = this.#byId.get(id);
    if (child === undefined)
      throw failure("not_found", `${caller}: ${this.title} has no child with the id ${describe(id)}`);
    return child;
  }

  #findStopped(id: string, caller: string): Child {
    const child = this.#find(id, caller);
    if (child.status === "stopped") return child;
    throw failure(child.status, `${caller}: ${describe(id)} is ${child.status}; use terminateChild first`);
  }
}
