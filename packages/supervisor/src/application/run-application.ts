import { constants } from "node:os";
import { inspect } from "node:util";
import { exited, onEvent, type Pid, shutdown } from "../../../runtime/src/index.ts";
import {
  clock,
  describe,
  isClean,
  prepareToStart,
  printable,
  rules,
  stopServer,
  stopsImport,
} from "../../../runtime/src/internal.ts";
import type { Children } from "../child/types.ts";
import { describeReason } from "../tree/boot-failure.ts";
import { SUPERVISOR_OPTIONS, type SupervisorOptions } from "../tree/static-supervision.ts";
import { startTree } from "../tree/supervisor.ts";
import { enterPhase } from "./phase.ts";

/** For the root supervisor, and the program around it. */
export interface ApplicationOptions extends SupervisorOptions {
  /** Registers the root supervisor. */
  name?: string;
  /** How long the whole tree gets to stop after a signal. Default 25,000, inside Kubernetes' 30 s. */
  shutdownTimeout?: number;
  /** How much of that time the tree keeps running after SIGTERM, since requests still arrive. Default 0. */
  drainDelay?: number;
}

const OPTIONS = {
  ...SUPERVISOR_OPTIONS,
  name: rules.name,
  shutdownTimeout: rules.duration,
  drainDelay: rules.duration,
};
const SIGNALS = ["SIGINT", "SIGTERM"] as const;
type StopSignal = (typeof SIGNALS)[number];

/** A timer or socket that someone forgot must not keep a stopped service alive. */
const EXIT_DELAY_MS = 1000;
/** A signal to a process group comes twice where a parent, such as npm or timeout, passes its own on. */
const DUPLICATE_SIGNAL_MS = 500;
const MAX_CHAINS = 10_000;
const MAX_TIMER_MS = 2 ** 31 - 1;

/**
 * A service's entry: boots the tree and holds Node open until SIGINT or SIGTERM stops it, or it gives up.
 * Code after it has one second before the program exits. A thread that imports this file stops here.
 */
export async function runApplication(children: Children, options: ApplicationOptions = {}): Promise<void> {
  if (stopsImport()) return new Promise(() => {});
  rules.checkOptions("runApplication", options, OPTIONS);
  const { shutdownTimeout = 25_000, drainDelay = 0 } = options;
  if (drainDelay > 0 && drainDelay >= shutdownTimeout) {
    throw rules.invalid(
      "runApplication",
      "drainDelay",
      `less than the shutdownTimeout of ${shutdownTimeout}`,
      drainDelay,
    );
  }
  const signals = new SignalWatch(shutdownTimeout, drainDelay);
  const keepAlive = setInterval(() => {}, MAX_TIMER_MS);
  try {
    const problem = await supervise(children, options, signals.received);
    if (problem !== undefined) {
      report(problem);
      process.exitCode = 1;
    }
    await shutdown();
  } finally {
    clearInterval(keepAlive);
    signals.close();
  }
  setTimeout(() => process.exit(), EXIT_DELAY_MS).unref();
}

interface Problem {
  summary: string;
  cause: unknown;
}

/** Runs the tree to its end, and says what went wrong, if anything did. */
async function supervise(
  children: Children,
  options: ApplicationOptions,
  signalled: Promise<void>,
): Promise<Problem | undefined> {
  const giveUps = new GiveUps();
  try {
    prepareToStart("runApplication");
    enterPhase("booting");
    const root = await startTree("runApplication", children, options);
    enterPhase("running");
    // If the tree ends some other way first, that is the end that counts.
    signalled.then(() => stopServer("runApplication", root, "shutdown")).catch(() => {});
    const reason = await exited(root);
    return (
      giveUps.explain(root) ??
      (isClean(reason) ? undefined : { summary: `The application ended: ${describe(reason)}`, cause: reason })
    );
  } catch (error) {
    const { message, cause } = error as Error;
    return { summary: `The application could not start. ${message}`, cause };
  } finally {
    giveUps.close();
  }
}

/** Writes straight to standard error, whatever the logger, because the program is about to exit. */
function report({ summary, cause }: Problem): void {
  const stack = cause instanceof Error ? inspect(cause).split("\n") : [];
  process.stderr.write(`${[summary, ...stack].map(printable).join("\n    ")}\n`);
}

/** Follows a give-up down through the nested supervisors, to the child that began it. */
class GiveUps {
  /** For each supervisor that recently gave up: the ids down to the failing child, and that child's reason. */
  readonly #chains = new Map<unknown, { path: string[]; reason: unknown }>();

  readonly close = onEvent("supervisor.give_up", ({ supervisor, id, pid, reason }) => {
    const inner = this.#chains.get(pid) ?? { path: [], reason };
    this.#chains.set(supervisor, { path: [describe(id), ...inner.path], reason: inner.reason });
    if (this.#chains.size > MAX_CHAINS) this.#chains.delete(this.#chains.keys().next().value);
  });

  explain(root: Pid): Problem | undefined {
    const chain = this.#chains.get(root);
    if (chain === undefined) return undefined;
    const summary = `The application gave up, as child ${chain.path.join(" > ")} kept failing: ${describeReason(chain.reason)}`;
    return { summary, cause: chain.reason };
  }
}

/** The first signal asks the tree to stop. A second, or the deadline, ends the program by force. */
class SignalWatch {
  readonly received: Promise<void>;
  readonly #onSignal: (signal: StopSignal) => void;
  #first: { signal: StopSignal; time: number } | undefined;
  #deadline: NodeJS.Timeout | undefined;
  #delay: NodeJS.Timeout | undefined;

  constructor(timeout: number, drainDelay: number) {
    let announce: () => void;
    this.received = new Promise((resolve) => {
      announce = resolve;
    });
    this.#onSignal = (signal) => {
      if (signal === this.#first?.signal && clock() - this.#first.time < DUPLICATE_SIGNAL_MS) return;
      if (this.#first !== undefined)
        forceExit(signal, `A second signal came, so the application is being ended`);
      this.#first = { signal, time: clock() };
      const expire = () =>
        forceExit(signal, `The application did not stop within its shutdownTimeout of ${timeout} ms`);
      this.#deadline = setTimeout(expire, Math.min(timeout, MAX_TIMER_MS));
      enterPhase("draining");
      // Nobody who presses Ctrl-C has a load balancer to wait for.
      this.#delay = setTimeout(announce, signal === "SIGTERM" ? Math.min(drainDelay, MAX_TIMER_MS) : 0);
    };
    for (const signal of SIGNALS) process.on(signal, this.#onSignal);
  }

  close(): void {
    clearTimeout(this.#deadline);
    clearTimeout(this.#delay);
    for (const signal of SIGNALS) process.off(signal, this.#onSignal);
  }
}

/**
 * Ends the program by raising the signal again, since `process.exit` would wait for a thread that is inside a
 * native call.
 */
function forceExit(signal: StopSignal, summary: string): never {
  report({ summary, cause: undefined });
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
  // Reached only as process 1 of a container, which the signal does not kill.
  process.exit(128 + constants.signals[signal]);
}
