import { availableParallelism } from "node:os";
import { checkCode, owner } from "../definition/arguments.ts";
import type { Definition } from "../definition/definition.ts";
import type { Work } from "../definition/types.ts";
import { describe } from "../errors/hornbeam-error.ts";
import {
  abortSignal,
  boolean,
  callback,
  checkArgument,
  checkOptions,
  duration,
  limit,
  oneOf,
  required,
  rule,
  shape,
} from "../errors/options.ts";
import { errorOf } from "../errors/outcome.ts";
import { candidatesFor, isRemote, type RemotePlacement } from "../placement/nodes.ts";
import { checkPlacement, placement, placementOf } from "../placement/threads.ts";
import type { Code } from "../process/process.ts";
import { clusterNodes } from "../registry/nodes.ts";
import { log } from "../report/log.ts";
import { spanOption, tracer } from "../report/tracing.ts";
import { ensureRunning, prepareToStart } from "../system/lifecycle.ts";
import { inheritedOptions } from "../task/start-task.ts";
import { backoff } from "../timers/backoff.ts";
import type { StreamPlan } from "./dispatcher.ts";
import { OutcomeIterator } from "./iterator.ts";
import { type AnyOutcome, StreamRun } from "./run.ts";
import type { StreamOptions, StreamOutcome, TaskStream } from "./types.ts";

const DEFAULT_WINDOW = 1024;

const STREAM_OPTIONS = {
  placement,
  link: owner,
  signal: abortSignal,
  maxConcurrency: limit(1),
  window: limit(1),
  ordered: boolean,
  timeout: duration,
  onFailure: oneOf("emit", "throw"),
  retry: shape({ attempts: required(limit(1)), backoff }),
  onProgress: callback,
  span: spanOption,
};

const iterable = rule(
  "an array, a generator or another iterable",
  (value) => Symbol.iterator in Object(value) || Symbol.asyncIterator in Object(value),
);

/** Runs a task for each input, several at once, and streams the outcomes. A definition uses every core. */
export function asyncStream<I, O>(
  inputs: Iterable<I> | AsyncIterable<I>,
  work: Work<I, O>,
  options?: StreamOptions,
): TaskStream<I, O> {
  return createStream("asyncStream", inputs, work, options, undefined);
}

/** With `adopt`, each worker's start is suspended until a supervisor has linked to it. */
export function createStream<I, O>(
  caller: string,
  inputs: Iterable<I> | AsyncIterable<I>,
  work: Work<I, O>,
  options: StreamOptions | undefined,
  adopt: StreamPlan["adopt"],
): TaskStream<I, O> {
  checkArgument(caller, "inputs", inputs, iterable);
  checkCode(caller, "work", work, "task");
  checkOptions(caller, options, STREAM_OPTIONS);
  const chosen = { ...options };
  const { maxConcurrency = availableParallelism(), timeout = Infinity } = chosen;
  const plan: StreamPlan = {
    work: work as Code,
    placement: placementOf(work, chosen.placement),
    maxConcurrency,
    givenConcurrency: chosen.maxConcurrency,
    window: chosen.window ?? Math.max(DEFAULT_WINDOW, maxConcurrency),
    timeout,
    span: tracer && chosen.span,
    // Captured now, though the stream runs later.
    inherited: inheritedOptions(work as Code),
    adopt,
  };
  if (chosen.placement !== undefined) {
    ensureRunning();
    checkPlacement(caller, work, plan.placement);
  }

  const begin = () => {
    prepareToStart(caller);
    checkPlacement(caller, work, plan.placement);
    if (isRemote(plan.placement)) checkSites(caller, plan.work as Definition, plan.placement);
    return new StreamRun(inputs, plan, chosen);
  };
  const outcomes = () =>
    new OutcomeIterator(begin, (outcome) => outcome as StreamOutcome<I, O>, chosen.signal);
  return {
    [Symbol.asyncIterator]: outcomes,
    values: () => ({ [Symbol.asyncIterator]: () => new OutcomeIterator(begin, bareValue<O>, chosen.signal) }),
    async toArray() {
      const all: StreamOutcome<I, O>[] = [];
      for await (const outcome of outcomes()) all.push(outcome);
      return all;
    },
  };
}

/** Throws if there is nowhere to run, and warns if no other node of the cluster exposes the work. */
function checkSites(caller: string, work: Definition, wanted: RemotePlacement): void {
  const staysHere = candidatesFor(work, wanted).every(({ node }) => node === undefined);
  if (wanted === "cluster" && staysHere && clusterNodes().length > 1)
    log(
      "warn",
      { label: work.name },
      `${caller}: no other node exposes ${describe(work.name)}, so it runs on this one alone`,
    );
}

function bareValue<O>(outcome: AnyOutcome): O {
  if (outcome.ok) return outcome.value as O;
  throw errorOf(outcome, `The task for input ${outcome.index}`);
}
