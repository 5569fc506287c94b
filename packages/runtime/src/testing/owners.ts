import { type Process, simulation } from "../internal.ts";

/** Something that a process may be waiting for. */
interface Wait {
  /** What that is, for as long as it is waited for. */
  readonly awaits: string | undefined;
}

/** A process with more waits than this is listed by its latest. */
const MOST_WAITS = 256;

/** Which process made each watcher and timeout. Those that the runtime made for itself have no owner. */
export class Owners {
  readonly #owners = new WeakMap<object, Process | undefined>();
  readonly #waits = new WeakMap<Process, Wait[]>();

  note(owned: object): void {
    const owner = simulation.currentProcess();
    this.#owners.set(owned, owner);
    if (owner === undefined || !("awaits" in owned)) return;
    const waits = this.#waits.get(owner) ?? [];
    waits.push(owned as Wait);
    this.#waits.set(owner, waits.length > MOST_WAITS * 2 ? waits.slice(-MOST_WAITS) : waits);
  }

  of(owned: object | undefined): Process | undefined {
    return owned && this.#owners.get(owned);
  }

  awaitedBy(process: Process): string[] {
    return this.#waits.get(process)?.flatMap(({ awaits }) => awaits ?? []) ?? [];
  }
}
