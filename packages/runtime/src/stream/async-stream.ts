import { cpuCount } from "../base/simulator.ts";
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
  type Rules,
  required,
  shape,
} from "../errors/options.ts";

import { candidatesFor, isRemote, type RemotePlacement } from "../placement/nodes.ts";
import { checkPlacement, placement, placementOf } from "../placement/threads.ts";
import type { Code } from "../process/process.ts";
import { clusterNodes } from "../registry/nodes.ts";
import { log } from "../report/log.ts";
import { spanOption, tracer } from "../report/tracing.ts";
import { ensureRunning, prepareToStart } from "../system/lifecycle.ts";
import { DEFAULT_WINDOW, DEFAULT_WINDOW_BYTES } from "../task/iteration.ts";
import { iterableOf } from "../task/run-iterator.ts";
import { inheritedOptions } from "../task/start-task.ts";
import { backoff } from "../timers/backoff.ts";
import type { StreamPlan } from "./dispatcher.ts";
import { StreamRun } from "./run.ts";
import { iterable } from "./source.ts";
import type { StreamOptions, StreamOutcome, TaskStream } from "./types.ts";

export const STREAM_OPTIONS: Rules = {
  placement,
  link: owner,
  signal: abortSignal,
  maxConcurrency: limit(1),
  window: limit(1),
  windowBytes: limit(1),
  ordered: boolean,
  timeout: duration,
  onFailure: oneOf("emit", "throw"),
  retry: shape({ attempts: required(limit(1)), backoff }),
  onProgress: callback,
  span: spanOption,
};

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
  rules: Rules = STREAM_OPTIONS,
): TaskStream<I, O> {
  checkArgument(caller, "inputs", inputs, iterable);
  checkCode(caller, "work", work, "task");
  checkOptions(caller, options, rules);
  const chosen = { ...options };
  const { maxConcurrency = cpuCount(), timeout = Infinity } = chosen;
  const plan: StreamPlan = {
    work: work as Code,
    placement: placementOf(work, chosen.placement),
    maxConcurrency,
    givenConcurrency: chosen.maxConcurrency,
    window: chosen.window ?? Math.max(DEFAULT_WINDOW, maxConcurrency),
    windowBytes: chosen.windowBytes ?? DEFAULT_WINDOW_BYTES,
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

  const begin = <T>(givesValues: boolean) => {
    prepareToStart(caller);
    checkPlacement(caller, work, plan.placement);
    if (isRemote(plan.placement)) checkSites(caller, plan.work as Definition, plan.placement);
    return new StreamRun<T>(inputs, plan, chosen, givesValues);
  };
  const outcomes = iterableOf(() => begin<StreamOutcome<I, O>>(false), chosen.signal);
  return {
    ...outcomes,
    values: () => iterableOf(() => begin<O>(true), chosen.signal),
    async toArray() {
      const all: StreamOutcome<I, O>[] = [];
      for await (const outcome of outcomes) all.push(outcome);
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
