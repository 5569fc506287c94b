/** Where `hornbeam/testing` plugs in. While no simulation runs, it costs the runtime one test of a variable. */

import { availableParallelism } from "node:os";

const SIMULATED_CPUS = 4;

export interface Simulator {
  /** The virtual clock. */
  readonly now: number;
  random(): number;
  /** Slices cannot be measured by a clock that stands still, so they are counted. */
  isSliceOver(): boolean;
  /** Notes that a watcher or a timeout belongs to the process that is running. */
  noteOwner(owned: object): void;
  /** Has `cleanUp` called when the simulation ends. */
  atEnd(cleanUp: () => void): void;
  /** Set if the simulation has a seed. */
  readonly order: SeededOrder | undefined;
}

/** The part of a simulation that chooses among the orders that real threads allow. */
export interface SeededOrder {
  /** Takes a frame that one process sends another, with a payload that is already the receiver's own. */
  post(op: number, target: string, id: number, detail: unknown, payload: unknown): void;
  /** Settles once the frames that have been posted so far are delivered. */
  catchUp(): Promise<void>;
  /** Gives `current`, or the value that a thread which had read a moment earlier would have seen. */
  read<T>(key: string, current: T): T;
  /** Call it before changing what `key` stands for. */
  noteWrite(key: string, old: unknown): void;
  /** The running process has used other shared memory, or is about to wait. Its later reads cannot have come before this. */
  noteAccess(): void;
}

export let simulator: Simulator | undefined;
/** While this is set, processes reach each other only by frames, as if each had a thread of its own. */
export let seededOrder: SeededOrder | undefined;

export function useSimulator(next: Simulator | undefined): void {
  simulator = next;
  seededOrder = next?.order;
}

/** `Math.random`, except that a simulation repeats it. */
export function random(): number {
  return simulator === undefined ? Math.random() : simulator.random();
}

/** For the other packages, whose imports do not follow a variable. */
export function currentSimulator(): Simulator | undefined {
  return simulator;
}

/** The CPUs available, except that a simulation runs the same on every machine. */
export function cpuCount(): number {
  return simulator === undefined ? availableParallelism() : SIMULATED_CPUS;
}
