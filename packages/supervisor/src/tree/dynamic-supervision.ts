import type { Pid, ServerSelf } from "../../../runtime/src/index.ts";
import { Definition, describe, failure, rules } from "../../../runtime/src/internal.ts";
import type { Child } from "../child/child.ts";
import { checkPlacements, checkSpec, type Spec } from "../child/spec.ts";
import { INTENSITY_OPTIONS, type Intensity } from "./intensity.ts";
import { Supervision } from "./supervision.ts";

/** For a supervisor whose children come and go. */
export interface DynamicOptions extends Intensity {
  /** Starts beyond this are refused with `max_children`. Restarting children count. Default: no limit. */
  maxChildren?: number;
  /** Merged under each child's object argument, on restarts too. */
  extraArguments?: object;
}

export const DYNAMIC_OPTIONS: rules.Rules = {
  ...INTENSITY_OPTIONS,
  maxChildren: rules.limit(0),
  extraArguments: rules.rule("an object", rules.isRecord),
};

/** The part of a start's options that the supervisor itself needs. */
export function dynamicConfigOf(
  options: DynamicOptions & { name?: string },
): DynamicOptions & { name?: string } {
  const { maxRestarts, maxSeconds, maxChildren, extraArguments, name } = options;
  return { maxRestarts, maxSeconds, maxChildren, extraArguments, name };
}

/** The supervisor yields after stopping this many children, so that stopping very many does not block the thread. */
const STOPS_PER_YIELD = 128;

/** Independent children known by pid, forgotten once they stop, and all stopped at once. */
export class DynamicSupervision extends Supervision {
  readonly #options: DynamicOptions;

  constructor(self: ServerSelf, options: DynamicOptions & { name?: string }) {
    super(self, options);
    this.#options = options;
  }

  async startByPid(value: unknown, caller: string): Promise<Pid | undefined> {
    const spec = checkSpec(caller, "spec", value, false);
    checkPlacements(caller, [spec]);
    this.checkRoom(caller);
    return (await this.add(this.#withExtraArguments(spec, caller))).pid;
  }

  async terminateByPid(pid: Pid, caller: string): Promise<void> {
    const child = this.byPid.get(pid);
    if (child === undefined)
      throw failure("not_found", `${caller}: ${describe(pid)} is not a child of ${this.title}`);
    await this.stop(child);
    this.forget(child);
  }

  protected get strategy(): string {
    return "dynamic";
  }

  protected get isFull(): boolean {
    return this.children.size >= (this.#options.maxChildren ?? Infinity);
  }

  protected checkRoom(caller: string): void {
    if (!this.isFull) return;
    throw failure(
      "max_children",
      `${caller}: ${this.title} already has its maxChildren of ${this.children.size}`,
    );
  }

  protected groupOf(child: Child): Child[] {
    return [child];
  }

  protected handleStopped(child: Child): void {
    this.forget(child);
  }

  protected async stopAll(): Promise<void> {
    const stops: Promise<void>[] = [];
    for (const child of [...this.children]) {
      if (stops.push(this.stop(child)) % STOPS_PER_YIELD === 0) await this.self.yield();
    }
    await Promise.all(stops);
  }

  #withExtraArguments(spec: Spec, caller: string): Spec {
    const { extraArguments } = this.#options;
    const { code, arg } = spec.launch;
    if (extraArguments === undefined || (code instanceof Definition && code.options.builtIn)) return spec;
    if (arg !== undefined && !rules.isRecord(arg)) {
      throw rules.invalid(caller, "the child's argument", "an object, to be merged with extraArguments", arg);
    }
    return { ...spec, launch: { ...spec.launch, arg: { ...extraArguments, ...arg } } };
  }
}
