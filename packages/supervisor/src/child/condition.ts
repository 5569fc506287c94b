import { Task } from "../../../runtime/src/index.ts";
import { copyOrError, describe, log, Timeout, terminate } from "../../../runtime/src/internal.ts";
import type { SupervisorIdentity } from "../events.ts";
import type { Spec } from "./spec.ts";

const DEFAULT_CHECK_EVERY = 1000;
/** The least time that `enabled` gets to answer, so that a short `checkEvery` does not time out an ordinary request. */
const MIN_TIMEOUT_MS = 1000;

/** Asks a child's `enabled` function, each time in a process of its own so that it can harm nothing. */
export class Condition {
  readonly #spec: Spec;
  readonly #supervisor: SupervisorIdentity;
  readonly #timer: Timeout;
  readonly #every: number;
  #asking: Task<unknown> | undefined;
  #stopped = false;

  /** `onAnswer` gets the answers that come after the first. */
  constructor(spec: Spec, supervisor: SupervisorIdentity, onAnswer: (enabled: boolean | undefined) => void) {
    this.#spec = spec;
    this.#supervisor = supervisor;
    this.#every = spec.checkEvery ?? DEFAULT_CHECK_EVERY;
    this.#timer = new Timeout(() => void this.ask().then((enabled) => this.#stopped || onAnswer(enabled)));
  }

  /** Undefined if the function threw or hung. */
  async ask(): Promise<boolean | undefined> {
    const { id, enabled: isEnabled } = this.#spec;
    try {
      this.#asking = Task.async(function enabled() {
        return (isEnabled as () => unknown)();
      });
      return Boolean(await this.#asking.await(Math.max(this.#every, MIN_TIMEOUT_MS)));
    } catch (error) {
      const message = `The enabled condition of ${describe(id)} failed, which changes nothing: ${describe(error)}`;
      if (!this.#stopped) log("warn", { ...this.#supervisor, id, reason: copyOrError(error) }, message);
      return undefined;
    } finally {
      this.#cancelTask();
    }
  }

  /** Called once the last answer has been acted on, so that answers cannot pile up behind a busy supervisor. */
  askLater(): void {
    if (!this.#stopped) this.#timer.set(this.#every);
  }

  stop(): void {
    this.#stopped = true;
    this.#timer.cancel();
    this.#cancelTask();
  }

  #cancelTask(): void {
    if (this.#asking !== undefined) terminate(this.#asking.pid, "shutdown");
    this.#asking = undefined;
  }
}
