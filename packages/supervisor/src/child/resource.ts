/**
 * A child around something that opens and closes.
 *
 * It is two processes. The user's `start` runs in the inner one, which so owns the sockets and timers that it makes, and
 * ends on their stray errors. The outer one is then still there to wait for `stop`.
 */

import { type Exit, exited, type Pid, type Self, type ServerSelf, send } from "../../../runtime/src/index.ts";
import {
  copyOrError,
  currentSimulator,
  defineBuiltInServer,
  describe,
  isExitSignal,
  log,
  refusePlainElsewhere,
  rules,
  startAcknowledged,
  Timeout,
  terminate,
} from "../../../runtime/src/internal.ts";
import { builtInSpec, CHILD_OPTIONS } from "./spec.ts";
import type { ChildOptions, ChildSpec } from "./types.ts";

const DEFAULT_SHUTDOWN = 5000;

/** How to open and close a resource. */
export interface ResourceLife<T> {
  /** Opens it. A stray error from what it makes, or `self.exit`, ends the child. */
  start(self: Self): T | PromiseLike<T>;
  /** Closes what `start` gave. If it throws, that is logged. */
  stop(value: T, reason: unknown): unknown;
}

interface Config {
  id: string;
  life: ResourceLife<unknown>;
  /** How long a `stop` is waited for, where no supervisor is waiting. */
  stopTimeout: number;
}

/** The stops under way, by id, since a restart may come with a new spec. After a kill, only that restart is left to wait. */
const realStops = new Map<string, Promise<void>>();
const simulatedStops = new WeakMap<object, typeof realStops>();

/** Each simulation has its own, so that it does not wait for what an earlier one left. */
function pendingStops(): typeof realStops {
  const simulator = currentSimulator();
  if (simulator === undefined) return realStops;
  const stops = simulatedStops.get(simulator) ?? new Map();
  simulatedStops.set(simulator, stops);
  return stops;
}

class Resource {
  inner: Pid<unknown> | undefined;
  readonly #config: Config;
  #opening: Promise<unknown> | undefined;
  #opened: { value: unknown } | undefined;
  #stopping: Promise<void> | undefined;

  constructor(config: Config) {
    this.#config = config;
  }

  async open(outer: ServerSelf): Promise<this> {
    const { id, life } = this.#config;
    const stopping = pendingStops().get(id);
    outer.trapExit = true;
    outer.onExit((reason) => {
      this.close(reason);
      // A link alone would leave it running after a normal exit, or if it traps exits.
      if (this.inner !== undefined) terminate(this.inner, reason);
    });
    if (stopping !== undefined) await this.#waitFor(stopping);
    outer.signal.throwIfAborted();
    const body = (self: Self) => {
      this.#opening = new Promise((resolve) => resolve(life.start(self)));
      // A failure is the outer process's to report, as a failed start.
      this.#opening.catch(() => {});
      return self.sleep(Infinity);
    };
    const options = { label: id, link: outer.pid };
    this.inner = (await startAcknowledged({
      code: body,
      arg: undefined,
      kind: "process",
      placement: "local",
      options,
    })) as Pid<unknown>;
    // A stray error may keep `start` from ever settling, as when a server has no listener for its "error".
    const ended = exited(this.inner).then((reason) => Promise.reject(reason));
    this.#opened = { value: await Promise.race([this.#opening, ended]) };
    return this;
  }

  /** Calls `stop` once, as soon as `start` has given something to stop. It never rejects. */
  close(reason: unknown): Promise<void> | undefined {
    if (this.#stopping !== undefined || this.#opening === undefined) return this.#stopping;
    const { id, life } = this.#config;
    const report = (error: unknown) =>
      log(
        "error",
        { id, reason: copyOrError(error) },
        `The stop of ${describe(id)} failed: ${describe(error)}`,
      );
    const stop = (value: unknown) => {
      const stopping: Promise<void> = new Promise((resolve) => resolve(life.stop(value, reason)))
        .catch(report)
        .then(() => forget(id, stopping));
      pendingStops().set(id, stopping);
      return stopping;
    };
    this.#stopping =
      this.#opened === undefined ? this.#opening.then(stop, () => {}) : stop(this.#opened.value);
    return this.#stopping;
  }

  /** The inner process has ended, and has reported that if it crashed. */
  async follow({ reason }: Exit, outer: ServerSelf): Promise<void> {
    await this.#waitFor(this.close(reason));
    terminate(outer.pid, reason);
  }

  #waitFor(stopping: Promise<void> | undefined): Promise<void> {
    const { id, stopTimeout } = this.#config;
    return new Promise((resolve) => {
      const deadline = new Timeout(() => {
        log("warn", { id }, `The stop of ${describe(id)} had not finished within ${stopTimeout} ms`);
        forget(id, stopping);
        resolve();
      }).set(stopTimeout);
      Promise.resolve(stopping).then(() => {
        deadline.cancel();
        resolve();
      });
    });
  }
}

function forget(id: string, stopping: Promise<void> | undefined): void {
  if (pendingStops().get(id) === stopping) pendingStops().delete(id);
}

const code = defineBuiltInServer(import.meta.url, "resource", {
  init: (config: Config, self) => new Resource(config).open(self),
  info(resource, message, self) {
    const inner = resource.inner as Pid<unknown>;
    if (!isExitSignal(message)) return send(inner, message);
    // It traps exits only to close first, so it ends on any that would have ended it.
    if (message.from === inner || message.reason !== "normal") return resource.follow(message, self);
  },
  terminate: (resource, reason) => resource.close(reason),
});

const LIFE = rules.rule(
  "an object with the functions start and stop",
  (value) => rules.isRecord(value) && rules.callback.test(value.start) && rules.callback.test(value.stop),
);

/** A child around something that opens and closes. However the child ends, `stop` is awaited before any restart. */
export function resource<T>(life: ResourceLife<T>, options: ChildOptions & { id: string }): ChildSpec {
  rules.checkArgument("resource", "life", life, LIFE);
  rules.checkOptions("resource", options ?? {}, { ...CHILD_OPTIONS, id: rules.required(rules.text) });
  refusePlainElsewhere("resource", life.start, options.placement ?? "local");
  const { id, shutdown = DEFAULT_SHUTDOWN } = options;
  const arg: Config = { id, life, stopTimeout: shutdown === "brutal_kill" ? DEFAULT_SHUTDOWN : shutdown };
  return builtInSpec("worker", { code, arg }, options);
}
