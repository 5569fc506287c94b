/** Begins a process's code, first importing its module if this thread has not. */
import { type Body, Definition } from "../definition/definition.ts";
import { loadDefinition } from "../definition/loader.ts";
import { events } from "../observe/events.ts";
import { withinTrace } from "../observe/tracing.ts";
import { asOwner, ownership } from "../scheduler/context.ts";
import { resumed, scheduleBirthsFirst } from "../scheduler/run-queue.ts";
import { How } from "./ending.ts";
import { conclude } from "./exit.ts";
import { Phase, type Process } from "./process.ts";
import { ProcessSelf } from "./self.ts";
import { honourAtStart } from "./terms.ts";
import type { Pid } from "./types.ts";

/** The processes that wait for each module. A stream's tasks never do, as their lane has waited for them. */
const loading = new Map<Definition, Process[]>();

export function launch(process: Process): void {
  const { code, terms } = process;
  if (terms?.held) return;
  if (
    code instanceof Definition &&
    (!code.ready || (loading.size > 0 && process.serial !== 0 && loading.has(code)))
  ) {
    awaitLoad(process, code);
    return;
  }
  if (terms !== undefined && !honourAtStart(process, terms)) return;
  process.phase = Phase.Running;
  resumed.last = process;
  if (events.processSpawn.observed) events.processSpawn.emit({ pid: process.pid, label: process.label });
  asOwner(process, terms?.trace === undefined ? begin : beginTraced);
}

/** They then go to the head of the queue, so that processes of one definition begin in the order they came. */
function awaitLoad(process: Process, code: Definition): void {
  if (loading.get(code)?.push(process)) return;
  const waiting = [process];
  loading.set(code, waiting);
  loadDefinition(code).then(
    () => {
      loading.delete(code);
      scheduleBirthsFirst(waiting);
    },
    (error) => {
      loading.delete(code);
      for (const each of waiting) if (each.isAlive) conclude(each, How.Threw, error);
    },
  );
}

export function awaitingLoad(url: string): Pid[] {
  return [...loading].flatMap(([code, waiting]) => (code.url === url ? waiting.map(({ pid }) => pid) : []));
}

function beginTraced(process: Process): void {
  withinTrace(process.terms?.trace, () => begin(process));
}

function begin(process: Process): void {
  const { code, value: arg } = process;
  // An event listener may have ended it.
  if (!process.isAlive) return;
  process.value = undefined;
  // Before its first step, which may be a long computation. A server waits until `init` has returned.
  if (process.acknowledges && process.kind !== "server") acknowledge(process);
  const body = (code instanceof Definition ? code.body : code) as Body;
  const self = new ProcessSelf(process);
  let result: unknown;
  try {
    result = process.kind === "task" ? body(arg as never, self as never) : body(self as never, arg as never);
    if (isThenable(result)) {
      // These find the process in its context, which spares each process two closures.
      Promise.resolve(result).then(concludeReturned, concludeThrew);
      return;
    }
  } catch (error) {
    conclude(process, How.Threw, error);
    return;
  }
  conclude(process, How.Returned, result);
}

/** Tells the owner that the process has started. From here on, it answers for its own crash. */
export function acknowledge(process: Process): void {
  const { owner } = process;
  process.owner = undefined;
  owner?.settle(How.Returned, undefined);
}

function concludeReturned(value: unknown): void {
  conclude(ownership.getStore() as Process, How.Returned, value);
}

function concludeThrew(error: unknown): void {
  conclude(ownership.getStore() as Process, How.Threw, error);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === "function";
}
