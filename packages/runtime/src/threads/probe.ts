/**
 * Asks a blocked thread what it is doing. The inspector interrupts running JavaScript, so it can read from the async
 * context whose code that is; the last process that the thread resumed may be innocent.
 */

import type { Pid } from "../base/types.ts";
import { pendingImport } from "../loader/loader.ts";
import { Field, read } from "../memory/thread-table.ts";
import { awaitingLoad } from "../process/launch.ts";
import { offersAwaitingLoad } from "../process/offer-receiver.ts";
import type { Process } from "../process/process.ts";
import { currentProcess, Phase } from "../process/process.ts";
import { processes } from "../process/table.ts";
import { chargeSample } from "../scheduler/cpu-time.ts";
import { evaluateOn } from "./inspector.ts";

const HOOK = "hornbeam.probe";
/** Bounds the search through a culprit's links. */
const MOST_RELATED = 10_000;

export interface Findings {
  /** The process whose code is running. */
  culprit?: {
    /** Empty for a stream's task that has not needed one. */
    pid: Pid;
    label: string;
    /** Whether it has been ended from outside, or will be by an exit that is already decided. */
    hasEnded: boolean;
    /** Itself, and each process of its thread whose exit would end it. */
    endsWith: Pid[];
    computeLimit: number | undefined;
  };
  /** Processes that have been told to end, each with its reason if that is a string. */
  exiting: [Pid, string | undefined][];
  /** The module whose top level is running, and the processes that wait for it. */
  importing?: { url: string; pids: Pid[] };
}

/** On a guest. These may interrupt the runtime itself at any point, so they change nothing but counts of CPU time. */
export function installProbe(): void {
  Reflect.set(globalThis, Symbol.for(HOOK), { find, sample: () => chargeSample(currentProcess()) });
}

/** On the host. Undefined if the thread does not answer. */
export function probe(thread: number): Promise<Findings | undefined> {
  return evaluateOn(read(thread, Field.WorkerId), `globalThis[Symbol.for("${HOOK}")].find()`);
}

/** On the host: charges a thread's uncharged CPU time to the process that is running there now. */
export async function sampleCpu(thread: number): Promise<void> {
  await evaluateOn(read(thread, Field.WorkerId), `globalThis[Symbol.for("${HOOK}")].sample()`);
}

function find(): Findings {
  const [process, url] = [currentProcess(), pendingImport()];
  const exiting = processes.values().filter(({ phase }) => phase === Phase.Exiting);
  return {
    culprit: process && describeCulprit(process),
    exiting: exiting.map(({ pid, reason }) => [pid, typeof reason === "string" ? reason : undefined]),
    importing:
      url === undefined ? undefined : { url, pids: [...awaitingLoad(url), ...offersAwaitingLoad(url)] },
  };
}

function describeCulprit(process: Process): Findings["culprit"] {
  const related = [...processesThatEnd(process)];
  return {
    // Reading the pid of a process that is not listed would list it.
    pid: process.serial === 0 ? ("" as Pid) : process.pid,
    label: process.label,
    hasEnded:
      process.wasInterrupted ||
      related.some((each) => each.phase === Phase.Exiting && (each === process || each.reason !== "normal")),
    endsWith: related.filter(({ serial }) => serial !== 0).map(({ pid }) => pid),
    computeLimit: process.knownExtras?.computeLimit,
  };
}

/** The process, and those from which an exit would reach it by links that are not trapped. */
function processesThatEnd(culprit: Process): Set<Process> {
  const found = new Set([culprit]);
  for (const { links = [], trapExit, resultWatcher } of found) {
    if (found.size > MOST_RELATED) break;
    for (const pid of [resultWatcher?.parent, ...(trapExit ? [] : links)]) {
      const other = pid && processes.get(pid);
      if (other) found.add(other);
    }
  }
  return found;
}
