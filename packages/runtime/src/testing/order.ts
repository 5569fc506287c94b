/**
 * Holds the frames that processes have sent each other, and lets the seed choose which arrives next.
 *
 * 1. Frames from one process to another keep their order, whatever their kind. Any others may overtake each other.
 * 2. What the runtime sends by itself, as for a timer, has no known sender. So it keeps its order with every frame to
 *    the same receiver. What the runtime itself receives waits for every earlier frame.
 * 3. Timers that are due at one instant may fire in any order, but after the frames that have been sent to their owner,
 *    since an answer that was sent in time always wins.
 * 4. A supervisor, pool or monitor is on the thread of the process that started it. That process's requests to it
 *    cross no ring, so they overtake nothing.
 * 5. No frame is delayed for ever, or a process that retries in a loop could starve the one that it waits for.
 */
import { type Process, processes, type SeededOrder, simulation, type Timeout } from "../internal.ts";
import { EarlyReads } from "./early-reads.ts";
import type { Owners } from "./owners.ts";
import { Search } from "./search.ts";
import { type Frame, Trace } from "./trace.ts";

const { awaitedWatcher, currentProcess, dispatch, fire, isKeyedAddress, keyedRouting, Op, pendingTimeouts } =
  simulation;

const RUNTIME = "";
const LONGEST_DELAY_STEPS = 1000;
/** Only the oldest this many frames are chosen from, so that a flood does not make each step slow. */
const MOST_CONSIDERED = 256;

interface Delivery extends Frame {
  pair: string;
  /** The step in which it was sent. */
  sentIn: number;
  /** In place of a frame, for a wait of the runtime's own. */
  run?: () => void;
}

interface DueTimer {
  pair: string;
  timeout: Timeout;
}

export class Order implements SeededOrder {
  readonly trace: Trace;
  readonly #owners: Owners;
  readonly #search: Search;
  readonly #reads: EarlyReads;
  /** Oldest first. */
  readonly #pending: Delivery[] = [];
  /** For each built-in server, the process whose thread it is on. */
  readonly #hosts = new Map<string, string>();
  #step = 0;
  /** The step at which the clock last moved, and to what time. */
  #instant = { step: 0, now: 0 };

  constructor(seed: number, owners: Owners, clock: { now: number }) {
    this.#owners = owners;
    this.#search = new Search(seed);
    this.trace = new Trace(clock);
    this.#reads = new EarlyReads(this.#search, this.trace);
  }

  post(op: number, target: string, id: number, detail: unknown, payload: unknown): void {
    const isAnswer = op === Op.Settle || op === Op.Progress;
    const watcher = isAnswer || op === Op.Watch ? awaitedWatcher(id) : undefined;
    // Whoever asked has given up, as after a timeout.
    if (isAnswer && watcher === undefined) return void this.trace.addLateAnswer(currentProcess(), payload);
    const owner = this.#owners.of(watcher)?.pid ?? RUNTIME;
    const to = isAnswer ? owner : target;
    const from = op === Op.Watch ? owner : this.#senderOf(op, detail, watcher?.target);
    const delivery = {
      op,
      target,
      id,
      detail,
      payload,
      from,
      to,
      pair: `${from}${to}`,
      sentIn: this.#step,
      watcher,
    };
    if (op === Op.Spawn && (payload as Process).isBuiltIn) this.#hosts.set(to, this.#hosts.get(from) ?? from);
    this.trace.introduce(from, to);
    this.#reads.noteAccess();
    // A process is always on its own thread.
    if (from === to && from !== RUNTIME && !isAnswer) this.#deliver(delivery);
    else this.#pending.push(delivery);
  }

  catchUp(): Promise<void> {
    return new Promise((run) => {
      const none = { op: -1, target: "", id: 0, detail: undefined, payload: undefined, watcher: undefined };
      this.#pending.push({ ...none, from: RUNTIME, to: RUNTIME, pair: RUNTIME, sentIn: this.#step, run });
    });
  }

  read<T>(key: string, current: T): T {
    return this.#reads.read(key, current);
  }

  noteWrite(key: string, old: unknown): void {
    this.#reads.noteWrite(key, old);
  }

  noteAccess(): void {
    this.#reads.noteAccess();
  }

  /** Call it once the code that the last step let run is waiting again. */
  endStep(): void {
    this.#reads.endStep();
  }

  /** Makes one delivery or fires one timer. False if there is none. */
  step(now: number): boolean {
    if (now !== this.#instant.now) this.#instant = { step: this.#step, now };
    const options = [...this.#deliverable(), ...this.#dueTimers(now)];
    if (options.length === 0) return false;
    const isOverdue = this.#step - this.#pending[0]?.sentIn > LONGEST_DELAY_STEPS;
    const chosen = options[isOverdue ? 0 : this.#search.choose(options)];
    this.#step++;
    if ("timeout" in chosen) {
      const owner = this.#owners.of(chosen.timeout);
      this.#reads.beginStep(this.#step, owner, this.#instant.step);
      this.trace.addTimer(owner);
      fire(chosen.timeout);
    } else {
      this.#pending.splice(this.#pending.indexOf(chosen), 1);
      this.#reads.beginStep(this.#step, receiverOf(chosen.to), chosen.sentIn);
      this.#deliver(chosen);
    }
    return true;
  }

  #senderOf(op: number, detail: unknown, watched: string | undefined): string {
    if (op === Op.Link || op === Op.Unlink || op === Op.Unlinked) return detail as string;
    const current = currentProcess();
    // An exit is announced by the runtime, on behalf of the process that has ended.
    if (op === Op.Exit) return (isOverLink(detail) ? detail.from : current?.pid) ?? RUNTIME;
    return watched !== undefined && this.trace.knows(watched) ? watched : (current?.pid ?? RUNTIME);
  }

  #deliver(delivery: Delivery): void {
    const { op, target, id, detail, payload, run } = delivery;
    if (run === undefined) this.trace.addFrame(delivery);
    if (run !== undefined) run();
    else if (op === Op.Spawn) simulation.scheduleStart(payload as Process);
    else dispatch(0, op, target, id, detail, payload);
  }

  #deliverable(): Delivery[] {
    const found: Delivery[] = [];
    /** For each receiver, the senders of the earlier frames to it. */
    const earlier = new Map<string, Set<string>>();
    for (const delivery of this.#pending.slice(0, MOST_CONSIDERED)) {
      const { from } = delivery;
      const to = isKeyedAddress(delivery.to) ? (receiverOf(delivery.to)?.pid ?? delivery.to) : delivery.to;
      const senders = earlier.get(to);
      const waitsForAll = from === RUNTIME || (delivery.op === Op.Request && this.#hosts.get(to) === from);
      const isFirstOfPair =
        senders === undefined || !(waitsForAll || senders.has(from) || senders.has(RUNTIME));
      const isFree = to === RUNTIME ? earlier.size === 0 : isFirstOfPair && !earlier.get(RUNTIME)?.has(from);
      if (isFree) found.push(delivery);
      earlier.set(to, (senders ?? new Set<string>()).add(from));
    }
    return found;
  }

  /** The first that is due of each owner's. */
  #dueTimers(now: number): DueTimer[] {
    const timeouts = pendingTimeouts();
    if (!(timeouts[0]?.deadline <= now)) return [];
    const due = timeouts
      .filter(({ deadline }) => deadline <= now)
      .sort((a, b) => a.deadline - b.deadline || a.order - b.order);
    const busy = new Set(this.#pending.map(({ to }) => to));
    if (busy.size > 0) busy.add(RUNTIME);
    return due.flatMap((timeout) => {
      const owner = this.#owners.of(timeout)?.pid ?? RUNTIME;
      if (busy.has(owner)) return [];
      busy.add(owner);
      return { timeout, pair: `timer${owner}` };
    });
  }
}

function receiverOf(address: string): Process | undefined {
  return isKeyedAddress(address) ? keyedRouting.serverAt(address) : processes.get(address);
}

function isOverLink(detail: unknown): detail is { from: string | undefined } {
  return ((detail as { bits: number }).bits & simulation.Signal.ViaLink) !== 0;
}
