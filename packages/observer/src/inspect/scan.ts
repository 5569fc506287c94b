/**
 * One thread's top processes. The scan allocates nothing for the others, and yields as it goes, since there may be
 * millions.
 */
import { setImmediate as nextTurn } from "node:timers/promises";
import { clock, here, type Process, placeOf, processes } from "../../../runtime/src/internal.ts";
import type { ListOptions, ProcessSummary } from "../types.ts";

const SLICE_MS = 1;

export interface Scan {
  top: ProcessSummary[];
  matched: number;
}

/** When arrivals were last counted. Before the first scan, that is when the thread began. */
let countedAt: number | undefined;
let previous: Promise<unknown> = Promise.resolve();

/** Scans run one at a time, since each clears the counts that the next one reads. */
export function scan(options: Required<ListOptions>): Promise<Scan> {
  const result = previous.then(() => walk(options));
  previous = result.catch(() => {});
  return result;
}

async function walk({ sort, search, limit }: Required<ListOptions>): Promise<Scan> {
  const matches = matcherFor(search);
  const ranking = new Ranking(limit);
  let matched = 0;

  function visit(process: Process): void {
    const mailbox = process.knownMailbox;
    const [depth, arrivals] = [mailbox?.size ?? 0, mailbox?.arrivals ?? 0];
    if (mailbox !== undefined && arrivals > 0) mailbox.arrivals = 0;
    if (!process.isAlive || process.code === undefined || !matches(process)) return;
    matched++;
    const first = sort === "mailbox" ? depth : sort === "activity" ? arrivals : process.cpuTime;
    const second = sort === "mailbox" ? arrivals : depth;
    if (ranking.admits(process, first, second)) ranking.add({ process, first, second, depth, arrivals });
  }

  let sliceStart = clock();
  const { active, idle } = process.getBuiltinModule("node:perf_hooks").performance.eventLoopUtilization();
  const seconds = Math.max(1, countedAt === undefined ? active + idle : sliceStart - countedAt) / 1000;
  countedAt = sliceStart;
  for (let part = 0; part < processes.parts; part++) {
    processes.visitPart(part, visit);
    if (clock() - sliceStart < SLICE_MS) continue;
    await nextTurn();
    sliceStart = clock();
  }
  const top = ranking.best().map(({ process, depth, arrivals }) => ({
    ...summaryOf(process),
    mailbox: depth,
    activity: arrivals / seconds,
  }));
  return { top, matched };
}

export function summaryOf(process: Process): Omit<ProcessSummary, "activity"> {
  return {
    pid: process.pid,
    label: process.label,
    names: [...(process.knownExtras?.names ?? [])],
    scheduler: placeOf(here.id),
    mailbox: process.knownMailbox?.size ?? 0,
    cpuTime: process.cpuTime,
  };
}

function matcherFor(search: string): (process: Process) => boolean {
  if (search === "") return () => true;
  const wanted = search.toLowerCase();
  const byPid = processes.get(search);
  // Consecutive processes mostly share a label, so caching the last one saves lower-casing each.
  let [label, labelMatches] = ["", false];
  return (process) => {
    if (process.label !== label) {
      label = process.label;
      labelMatches = label.toLowerCase().includes(wanted);
    }
    if (labelMatches || process === byPid) return true;
    const names = process.knownExtras?.names;
    return names !== undefined && [...names].some((name) => name.toLowerCase().includes(wanted));
  };
}

interface Entry {
  process: Process;
  first: number;
  second: number;
  /** Its mailbox's length, and the messages since the last scan, when it was visited. */
  depth: number;
  arrivals: number;
}

/** The best `limit` by two scores, and then the oldest, so that an idle system's list stays still. */
class Ranking {
  readonly #limit: number;
  readonly #entries: Entry[] = [];
  #worst: Entry | undefined;

  constructor(limit: number) {
    this.#limit = limit;
  }

  admits(process: Process, first: number, second: number): boolean {
    return this.#worst === undefined || compare(process, first, second, this.#worst) < 0;
  }

  add(entry: Entry): void {
    if (this.#entries.push(entry) >= this.#limit * 2) this.#worst = this.best().at(-1);
  }

  best(): Entry[] {
    this.#entries.sort((a, b) => compare(a.process, a.first, a.second, b)).splice(this.#limit);
    return this.#entries;
  }
}

function compare(process: Process, first: number, second: number, other: Entry): number {
  return other.first - first || other.second - second || process.serial - other.process.serial;
}
