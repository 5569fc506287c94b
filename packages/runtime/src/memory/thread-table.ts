/**
 * What every thread can see of every other, in shared memory: one slot for each.
 *
 * Slot 0 is the host (the thread that started the runtime). The schedulers follow, then the task threads, and
 * then the dedicated threads. A thread's id is its slot plus its generation times `SLOTS`. Ending a thread
 * raises the generation, so ids, and the pids built on them, are never reused. A dedicated slot is
 * free while its generation is even.
 */
import { clock } from "../base/clock.ts";
import type { Place } from "../base/types.ts";

export const SLOTS = 1024;
export const MAX_SCHEDULERS = 512;
export const MAX_DEDICATED = 256;
export const HOST = 0;
/** Stands for the thread of an offer that no thread has claimed; see claims.ts. No thread has this slot. */
export const UNCLAIMED: number = SLOTS - 1;
/** A slot that nobody reads, for a thread that has been given up but must run on for a while. */
export const SCRATCH_SLOT: number = SLOTS - 2;

/** The words of a slot. */
export const Field = {
  /** A `State`. The thread's pump sleeps on this word, and other threads change it to wake the thread. */
  State: 0,
  /** 1 when there is something to collect from the thread's ports. */
  PortsFlag: 1,
  Generation: 2,
  /** A dedicated thread's generation while it is free to be claimed; from a claim on, `~` the claimer's id. */
  Claim: 3,
  /** Above 0 while the thread boots or imports a module, when being blocked is judged by `loadTimeout`. */
  Loading: 4,
  /** 1 once the thread has booted and can read frames and notices. */
  Booted: 5,
  /** The lowest generation that may still write to the slot. */
  Fence: 6,
  /** Node's id for the worker, by which the inspector knows it. */
  WorkerId: 7,
  /** Equals `LastTurn` if the probe has found that a process, and not an import, is blocking the thread. */
  BlockedByProcessAt: 8,
  /** A task thread's `Retirement`. */
  Retiring: 9,
  /** The task thread that this one is about to tie a task to, and which must not leave meanwhile; or 0. */
  BindingTo: 10,
  /** One bit for each module that has been imported, chosen by a hash of its URL. */
  Modules: 11,
  /** 1 once a server with a `computeLimit` has run here. */
  HasComputeLimit: 12,
  /** Whether it has listeners for `exit`, and whether they are running; see threads/exit-hooks.ts. */
  ExitHooks: 13,
  // These change often, so the thread's own writes and its spawners' each have a cache line.
  /** When the thread was last woken, or last began a slice. */
  LastTurn: 16,
  TasksEnded: 17,
  OthersEnded: 18,
  /** The tag of the process whose first step is running now, or 0. */
  InFirstStep: 19,
  /** The tag of the process that was last resumed in this slice, or 0. It may have paused again. */
  LastResumed: 20,
  /** Thousandths of the time that the thread has lately spent in long steps, as of `ComputeShareAt`. */
  ComputeShare: 21,
  ComputeShareAt: 22,
  /** Milliseconds of CPU time that could not be charged to a process, for the watchdog to sample. */
  UnchargedMs: 23,
  /** On a task thread: the id of the definition that it last began or imported. */
  Definition: 24,
  /** On a task thread: how many of its tasks mostly wait, and the id of the definition of the newest. */
  WaitingTasks: 25,
  WaitingDefinition: 26,
  /** On a task thread: when a task of a definition that computes was last sent there, began or ended. */
  ComputedAt: 27,
  TasksStarted: 32,
  OthersStarted: 33,
  /** On a task thread: when a task of a definition that waits was last sent there. */
  WaiterSentAt: 34,
} as const;

export const State = {
  /** Asleep, with no timer or I/O that would keep Node running. */
  Idle: 0,
  Asleep: 1,
  Awake: 2,
} as const;

export const Retirement = {
  None: 0,
  /** It begins no more tasks, and will leave when those that it has are done. */
  Draining: 1,
  Leaving: 2,
} as const;

const SLOT_WORDS = 48;

/** Words that belong to no thread, as indexes into `words`. */
export const Common: Readonly<
  Record<"Idlings" | "SlotsInUse" | "Subscriptions" | "Gateway" | "Profiles", number>
> = {
  /** Counts the times that any thread has become idle. */
  Idlings: SLOTS * SLOT_WORDS,
  /** One more than the highest slot ever used. */
  SlotsInUse: SLOTS * SLOT_WORDS + 16,
  /** How many event subscriptions there are. */
  Subscriptions: SLOTS * SLOT_WORDS + 17,
  /** The thread through which other nodes are reached, or 0. */
  Gateway: SLOTS * SLOT_WORDS + 18,
  /** The first of `PROFILES` words, which say how each definition uses the CPU. */
  Profiles: (SLOTS + 1) * SLOT_WORDS,
};

export const PROFILES = 4096;

export let words: Int32Array = new Int32Array(0);

/** Who this thread is. `id` is -1 while the runtime is not running. */
export const here: {
  id: number;
  slot: number;
  schedulers: number;
  /** The task threads have the slots after the schedulers', and before this one. */
  firstDedicated: number;
} = { id: -1, slot: 0, schedulers: 0, firstDedicated: 1 };

let guest = false;

/** There are two slots for task threads to each scheduler, short of several hundred schedulers. */
export function firstDedicatedSlot(schedulers: number): number {
  return Math.min(1 + schedulers * 3, SCRATCH_SLOT - MAX_DEDICATED);
}

export function createThreadTable(schedulers: number): SharedArrayBuffer {
  const buffer = new SharedArrayBuffer((Common.Profiles + PROFILES) * 4);
  new Int32Array(buffer)[Common.SlotsInUse] = firstDedicatedSlot(schedulers);
  return buffer;
}

/** For a table with no schedulers, that no thread is using. */
export function clearThreadTable(buffer: SharedArrayBuffer): void {
  Buffer.from(buffer).fill(0);
  new Int32Array(buffer)[Common.SlotsInUse] = firstDedicatedSlot(0);
}

export function useThreadTable(buffer: SharedArrayBuffer, id: number, schedulers: number): void {
  words = new Int32Array(buffer);
  here.id = id;
  here.slot = slotOf(id);
  here.schedulers = schedulers;
  here.firstDedicated = firstDedicatedSlot(schedulers);
  guest = id !== HOST;
}

export function slotOf(thread: number): number {
  return thread & (SLOTS - 1);
}

/** The index in `words` of a field of a thread, given by id or by slot. */
export function at(thread: number, field: number): number {
  return slotOf(thread) * SLOT_WORDS + field;
}

export function read(thread: number, field: number): number {
  return Atomics.load(words, at(thread, field));
}

export function write(thread: number, field: number, value: number): void {
  Atomics.store(words, at(thread, field), value);
}

export function add(thread: number, field: number, amount: number): void {
  Atomics.add(words, at(thread, field), amount);
}

export function slotsInUse(): number {
  return Atomics.load(words, Common.SlotsInUse);
}

/** The id of the thread that has this slot now. */
export function threadIn(slot: number): number {
  return read(slot, Field.Generation) * SLOTS + slot;
}

export function isLive(thread: number): boolean {
  return threadIn(slotOf(thread)) === thread;
}

/**
 * Whether the host has given the thread up. A lost thread may run on for a moment, and others may still be starting
 * processes on it. Neither may corrupt the slot for its successor, so lasting values are written to a slot only if this
 * is false.
 */
export function isFenced(thread: number): boolean {
  return words[at(thread, Field.Fence)] * SLOTS > thread;
}

/** Whether the id is, or once was, a thread's. For ids that come from outside. */
export function hasExisted(thread: number): boolean {
  const wasClaimed = !isDedicated(thread) || Math.floor(thread / SLOTS) % 2 === 1;
  return thread >= 0 && thread <= threadIn(slotOf(thread)) && wasClaimed;
}

export function isDedicated(thread: number): boolean {
  return slotOf(thread) >= here.firstDedicated && thread !== UNCLAIMED;
}

export function isTaskThread(thread: number): boolean {
  return slotOf(thread) > here.schedulers && slotOf(thread) < here.firstDedicated;
}

/** Whether it is the host or a scheduler. Other nodes start processes only on those. */
export function isSharedThread(thread: number): boolean {
  return slotOf(thread) <= here.schedulers;
}

export function isGateway(thread: number): boolean {
  return thread !== HOST && thread === Atomics.load(words, Common.Gateway);
}

/** A thread as users know it. */
export function placeOf(thread: number): Place {
  if (thread === HOST) return "main";
  if (isSharedThread(thread)) return slotOf(thread) - 1;
  return isDedicated(thread) ? "dedicated" : "task";
}

/** Writes a field that only this thread writes, and that others need not see at once. */
export function publish(field: number, value: number): void {
  if (!isFenced(here.id)) words[here.slot * SLOT_WORDS + field] = value;
}

/** The same for a tag, on the hottest paths. It skips the fence, since a lost thread's tag matches no other's process. */
export function publishTag(field: number, tag: number): void {
  words[here.slot * SLOT_WORDS + field] = tag;
}

/** Milliseconds since the time in a field. The difference survives the 32-bit wrap-around of the stored time. */
export function timeSince(thread: number, field: number, now: number): number {
  return (now - read(thread, field)) | 0;
}

export function markTurn(thread: number, now: number): void {
  words[at(thread, Field.LastTurn)] = now;
}

/** For how many milliseconds a thread has been awake without returning to its event loop. 0 if it is marked asleep. */
export function blockedFor(thread: number): number {
  // The difference survives the 32-bit wrap-around of the stored time.
  return read(thread, Field.State) === State.Awake ? (clock() - read(thread, Field.LastTurn)) | 0 : 0;
}

export function isBlocked(thread: number, ms: number): boolean {
  return blockedFor(thread) > ms;
}

/** Whether an import may be what blocks a thread: one is under way, and the probe has not found a process to blame. */
export function isLoading(thread: number): boolean {
  return (
    read(thread, Field.Loading) > 0 && read(thread, Field.BlockedByProcessAt) !== read(thread, Field.LastTurn)
  );
}

export function countStart(thread: number, isTask: boolean, change = 1): void {
  if (!isFenced(thread)) add(thread, isTask ? Field.TasksStarted : Field.OthersStarted, change);
}

/** For a process of this thread. */
export function countEnd(isTask: boolean): void {
  if (!isFenced(here.id)) words[at(here.slot, isTask ? Field.TasksEnded : Field.OthersEnded)]++;
}

export function tasksOn(thread: number): number {
  return alive(thread, Field.TasksStarted, Field.TasksEnded);
}

export function processesOn(thread: number): number {
  return tasksOn(thread) + othersOn(thread);
}

/** The processes that are not tasks. */
export function othersOn(thread: number): number {
  return alive(thread, Field.OthersStarted, Field.OthersEnded);
}

function alive(thread: number, started: number, ended: number): number {
  // Ends first, so that the difference cannot be negative. It survives wrap-around.
  const gone = read(thread, ended);
  return Math.max(0, (read(thread, started) - gone) | 0);
}

/** Claims a free dedicated thread, or else an id for a new one. Undefined when none is left. */
export function claimDedicated(): number | undefined {
  const first = here.firstDedicated;
  for (let slot = first; slot < slotsInUse(); slot++) {
    const generation = read(slot, Field.Claim);
    const thread = generation * SLOTS + slot;
    if (generation > 0 && claimIfFree(thread) && isLive(thread)) return thread;
  }
  return claimNewDedicated();
}

export function claimNewDedicated(): number | undefined {
  const first = here.firstDedicated;
  for (let slot = first; slot < first + MAX_DEDICATED; slot++) {
    const generation = read(slot, Field.Generation);
    if (generation % 2 === 1) continue;
    if (
      Atomics.compareExchange(words, at(slot, Field.Generation), generation, generation + 1) !== generation
    ) {
      continue;
    }
    write(slot, Field.Claim, ~here.id);
    for (let top = slotsInUse(); top <= slot; top = slotsInUse()) {
      Atomics.compareExchange(words, Common.SlotsInUse, top, slot + 1);
    }
    return (generation + 1) * SLOTS + slot;
  }
  return undefined;
}

export function markFree(thread: number): void {
  if (!isFenced(thread)) write(thread, Field.Claim, Math.floor(thread / SLOTS));
}

/** The thread that last claimed this dedicated thread. Undefined if the dedicated thread is free again. */
export function claimerOf(thread: number): number | undefined {
  const claim = read(thread, Field.Claim);
  return claim < 0 ? ~claim : undefined;
}

/** Only one caller gets true: a spawner that wants the thread, or the thread when it wants to retire. */
export function claimIfFree(thread: number): boolean {
  const generation = Math.floor(thread / SLOTS);
  return Atomics.compareExchange(words, at(thread, Field.Claim), generation, ~here.id) === generation;
}

/** The first step in giving a thread up. Only the host calls this. */
export function fence(thread: number): void {
  write(thread, Field.Fence, Math.floor(thread / SLOTS) + 1);
}

/** The last step in giving a thread up: ends its id, and leaves the slot clean for its successor. */
export function endGeneration(thread: number): void {
  for (const field of Object.values(Field))
    if (field !== Field.Generation && field !== Field.Fence) write(thread, field, 0);
  add(thread, Field.Generation, 1);
}

/** Whether the runtime started this thread. The host need not be Node's main thread. */
export function isGuestThread(): boolean {
  return guest;
}
