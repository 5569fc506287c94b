/**
 * Code that holds its thread cannot hear that it has been told to die. So whoever sends a signal that
 * may be fatal to another thread waits for an answer, and has the thread ended if none comes.
 */
import { SharedTable } from "../memory/table.ts";
import { Field, HOST, here, isDedicated, read } from "../memory/thread-table.ts";
import { Alarm } from "../scheduler/alarms.ts";
import { clock } from "../scheduler/clock.ts";
import { settings } from "../system/settings.ts";
import { role, type Verdict } from "../threads/role.ts";
import { homeOf } from "./pid.ts";
import type { Process } from "./process.ts";
import { Watcher } from "./watcher.ts";

/** Ending a dedicated thread harms no one else, so it only gets time to run its process's cleanups. */
export const DEDICATED_GRACE_MS = 100;

/** The pids that trap exits. A held thread cannot be asked, and a signal that is trapped is not fatal. */
export const trappers: SharedTable = new SharedTable("trap");

const outstanding = new Set<Ultimatum>();

export function setTrapping(process: Process, trap: boolean): void {
  if (process.trapExit === trap) return;
  process.trapExit = trap;
  // The host is never ended, so nobody asks about its processes.
  if (here.id !== HOST) trappers.set(process.pid, trap ? "1" : undefined);
}

export class Ultimatum extends Watcher {
  readonly reason: unknown;
  readonly #forced: boolean;
  readonly #alarm = new Alarm(() => this.#expire());
  readonly #issued = clock();
  #excused = false;

  constructor(reason: unknown, forced: boolean) {
    super();
    this.reason = reason;
    this.#forced = forced;
  }

  start(): void {
    const thread = homeOf(this.target);
    const { killGrace } = settings;
    this.#excused = read(thread, Field.Loading) > 0;
    this.#alarm.set(isDedicated(thread) ? Math.min(killGrace, DEDICATED_GRACE_MS) : killGrace);
    outstanding.add(this);
  }

  settle(): void {
    this.#alarm.cancel();
    outstanding.delete(this);
  }

  #isFatal(): boolean {
    return this.#forced || trappers.get(this.target) === undefined;
  }

  #expire(): void {
    const thread = homeOf(this.target);
    if (thread === HOST || !this.#isFatal()) return;
    // Time spent booting or importing is not time spent refusing to die.
    const loading = this.#excused || read(thread, Field.Loading) > 0;
    if (loading && clock() - this.#issued < settings.loadTimeout) {
      this.start();
      return;
    }
    const verdicts: Verdict[] = [...outstanding]
      .filter((other) => homeOf(other.target) === thread && other.#isFatal())
      .map(({ target, reason }) => ({ pid: target, reason }));
    role.evict(thread, verdicts);
  }
}
