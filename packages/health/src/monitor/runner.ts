/** Runs checks, interceptors and hooks, each as a task of its own, so that none can harm the monitor. */
import type { Outcome, Self } from "../../../runtime/src/index.ts";
import {
  type Code,
  checkTask,
  clock,
  copyOrError,
  Definition,
  describe,
  log,
  startTask,
  TaskHandle,
} from "../../../runtime/src/internal.ts";
import { isVerdict } from "../status.ts";
import type { CheckFn, CheckOptions, Interceptor } from "../types.ts";
import { crashed, type Result, resultOf, timedOut, warningResultOf } from "./result.ts";

const DEFAULT_TIMEOUT = 5000;
/** A timeout counts from when a run begins. This bounds the wait before that, for a thread to start or be free. */
const START_ALLOWANCE_MS = 10_000;

class Run extends TaskHandle<unknown> {
  beganAt: number | undefined;

  override progress(): void {
    this.beganAt = clock();
    super.progress();
  }
}

export class Runner {
  readonly #running = new Set<Run>();
  readonly #resultOf = warningResultOf();
  readonly #timeout: number;
  #stopped = false;

  /** `timeout` is for the checks that have none. */
  constructor(timeout: number = DEFAULT_TIMEOUT) {
    this.#timeout = timeout;
  }

  /** Never rejects. */
  async check(
    name: string,
    options: CheckOptions,
    outer: Interceptor | undefined,
  ): Promise<{ result: Result; duration: number }> {
    const { run, around, timeout = this.#timeout } = options;
    let duration = 0;
    let next = async () => {
      const { outcome, ms } = await this.#perform(
        run instanceof Definition ? run : named(name, run as CheckFn),
        timeout,
      );
      duration = ms;
      // A check that blocked this thread could not be interrupted, but is late all the same.
      if (outcome.ok && ms <= timeout) return this.#resultOf(name, outcome.value);
      return outcome.ok || outcome.kind === "timeout" ? timedOut(timeout) : crashed(outcome.reason);
    };
    for (const interceptor of [around, outer])
      if (interceptor) next = this.#intercepted(name, interceptor, next, timeout);
    return { result: await next(), duration };
  }

  /** Starts a hook as a task, and does not wait for it. */
  hook<A extends unknown[]>(name: string, hook: ((...args: A) => unknown) | undefined, ...args: A): void {
    if (hook === undefined) return;
    this.#perform(
      named(name, () => hook(...args)),
      DEFAULT_TIMEOUT,
      false,
    ).then(({ outcome }) => this.#logFailure(name, outcome));
  }

  stop(): void {
    this.#stopped = true;
    for (const run of this.#running) run.cancel("exit", "shutdown");
  }

  /** If the interceptor fails, the check's own result stands. */
  #intercepted(
    name: string,
    interceptor: Interceptor,
    inner: () => Promise<Result>,
    timeout: number,
  ): () => Promise<Result> {
    return async () => {
      let last: Promise<Result> | undefined;
      const next = () => {
        last = inner();
        return last;
      };
      // An interceptor may await a whole run before doing its own work, so it gets twice the timeout.
      const { outcome } = await this.#perform(
        named("around", () => interceptor(next, { name })),
        timeout * 2,
      );
      this.#logFailure("around", outcome);
      return outcome.ok && isVerdict(outcome.value) ? resultOf(outcome.value) : (last ?? inner());
    };
  }

  async #perform(
    code: Code,
    timeout: number,
    holdsNodeOpen = true,
  ): Promise<{ outcome: Outcome<unknown>; ms: number }> {
    if (this.#stopped) return { outcome: { ok: false, kind: "exit", reason: "shutdown" }, ms: 0 };
    const run = new Run(code.name, undefined);
    run.limit = { timeout, grace: "brutal_kill", holdsNodeOpen };
    this.#running.add(run);
    try {
      startTask(run, code, undefined, checkTask("A health check", code, undefined), undefined);
      if (
        code instanceof Definition &&
        !(await run.yield(timeout + START_ALLOWANCE_MS)) &&
        run.beganAt === undefined
      ) {
        run.cancel("timeout", "timeout");
      }
      const outcome = (await run.yield(Infinity)) as Outcome<unknown>;
      return { outcome, ms: clock() - (run.beganAt ?? clock()) };
    } catch (error) {
      return { outcome: { ok: false, kind: "error", reason: error }, ms: 0 };
    } finally {
      this.#running.delete(run);
    }
  }

  #logFailure(hook: string, outcome: Outcome<unknown>): void {
    if (outcome.ok || this.#stopped) return;
    log(
      "warn",
      { hook, reason: copyOrError(outcome.reason) },
      `The health hook ${hook} failed: ${describe(outcome.reason)}`,
    );
  }
}

/** A plain task whose label is `name`. */
function named(name: string, work: CheckFn): Code {
  return Object.defineProperty((_input: unknown, self: Self) => work(self), "name", { value: name });
}
