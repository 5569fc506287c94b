/**
 * A process's messages, and the waits that its code has pending on `self`.
 *
 * 1. A message leaves the mailbox only at the moment a wait is resolved with it. While the thread is
 *    out of credits, the message and the wait both stay here, so a process that dies meanwhile is not resumed.
 * 2. Unless `#behind` is set, no pending wait matches any queued message.
 */

import { Ending, Signal } from "../base/ending.ts";
import { type MailboxLimit, TIMEOUT } from "../base/types.ts";
import { events } from "../report/events.ts";
import { capture, captured } from "../scheduler/capture.ts";
import { processContext } from "../scheduler/context.ts";
import { type Job, schedule, scheduleBacklog, scheduleLast, takeCredit } from "../scheduler/run-queue.ts";
import { Timeout } from "../timers/timeout.ts";
import { scheduleExit } from "./exit.ts";
import { Phase, type Process } from "./process.ts";
import { Request } from "./request.ts";
import { keepWatcher } from "./watch.ts";

export type Match = (message: unknown) => boolean;

/** Takes a message with no promise. It is called inside the sender, so it must run none of the user's code there. */
export interface Receiver {
  receive(message: unknown): void;
}

type Resolve = (message: unknown) => void;

class Entry {
  readonly message: unknown;
  next: Entry | undefined = undefined;

  constructor(message: unknown) {
    this.message = message;
  }
}

class Wait {
  readonly resolve = captured.resolve;
  readonly reject = captured.reject;
  readonly match: Match | undefined;
  /** The last message that `match` refused, so that no message is offered twice. */
  refused: Entry | undefined = undefined;
  timer: Timeout | undefined = undefined;
  next: Wait | undefined = undefined;

  constructor(match: Match | undefined) {
    this.match = match;
  }
}

/** A receiver with more messages than this has fallen behind. */
const BACKLOG = 256;

/** The match of a sleep. */
const NOTHING: Match = () => false;

/** Counts the messages that have arrived on this thread. */
export const traffic = { messages: 0 };

export class Mailbox implements Job {
  size = 0;
  /** Messages since an observer last looked. */
  arrivals = 0;
  /** Set by each message, and cleared by whoever looks for idle servers. */
  wasUsed = false;
  limit: MailboxLimit | undefined = undefined;
  readonly #process: Process;
  #first: Entry | undefined = undefined;
  #last: Entry | undefined = undefined;
  /** Resolves the oldest wait, if that is a bare `receive()`: the commonest kind needs no `Wait`. */
  #receiver: Resolve | Receiver | undefined = undefined;
  #waits: Wait | undefined = undefined;
  #behind = false;
  #serving = false;

  constructor(process: Process) {
    this.#process = process;
  }

  /** Adds a message that counts against the limit. */
  put(message: unknown): void {
    if (this.limit === undefined || this.hasRoom()) this.force(message);
    else this.#overflow();
  }

  /** Adds a message whatever the limit. */
  force(message: unknown): void {
    this.arrivals++;
    this.wasUsed = true;
    traffic.messages++;
    if (this.#receiver !== undefined && this.size === 0 && takeCredit())
      this.#handTo(this.#receiver, message);
    else this.#enqueue(message);
  }

  #enqueue(message: unknown): void {
    const entry = new Entry(message);
    if (this.#last === undefined) this.#first = entry;
    else this.#last.next = entry;
    this.#last = entry;
    this.size++;
    if (this.#isAwaited) this.#serveSoon();
  }

  hasRoom(): boolean {
    if (this.limit === undefined || this.size < this.limit.limit) return true;
    // Messages that are only queued because the thread ran out of credits must not count against the limit, so hand
    // them over now.
    if (this.#behind) this.#serve();
    return this.size < this.limit.limit;
  }

  /** Takes the oldest message, for the runtime's own loops. Check `size` first. */
  shift(): unknown {
    return this.#remove(undefined, this.#first as Entry);
  }

  /** Undoes the taking of the oldest message. */
  unshift(message: unknown): void {
    const entry = new Entry(message);
    entry.next = this.#first;
    this.#first = entry;
    this.#last ??= entry;
    this.size++;
  }

  /** The oldest message, whenever there is one. */
  next(): Promise<unknown> {
    if (this.#isAwaited || !this.#process.isAlive) return this.receive(undefined, Infinity);
    if (this.size > 0 && takeCredit()) return Promise.resolve(this.shift());
    const promise = new Promise((resolve) => {
      this.#receiver = resolve;
    });
    if (this.size > 0) this.#serveSoon();
    return promise;
  }

  /** Like `next`, for a server, which has no other wait for messages. */
  giveNextTo(receiver: Receiver): void {
    this.#receiver = receiver;
    if (this.size > 0) this.#serveSoon();
  }

  receive(match: Match | undefined, timeout: number = Infinity): Promise<unknown> {
    if (match === undefined && this.size > 0 && !this.#isAwaited && this.#process.isAlive && takeCredit())
      return Promise.resolve(this.shift());
    const promise = new Promise(capture);
    const wait = this.#addWait(match);
    if (wait === undefined) return promise;
    if (timeout !== Infinity) wait.timer = new Timeout(() => this.#expire(wait, TIMEOUT)).set(timeout);
    if (this.size > 0) this.#serveSoon();
    return promise;
  }

  sleep(ms: number): Promise<void> {
    const promise = new Promise(capture);
    const wait = this.#addWait(NOTHING);
    if (wait !== undefined) wait.timer = new Timeout(() => this.#expire(wait, undefined)).set(ms);
    return promise as Promise<void>;
  }

  yield(): Promise<void> {
    const promise = new Promise(capture);
    const wait = this.#addWait(NOTHING);
    if (wait !== undefined) scheduleLast({ run: () => this.#expire(wait, undefined) });
    return promise as Promise<void>;
  }

  /** Removes and returns the oldest message that matches. */
  take(match: Match): unknown {
    let previous: Entry | undefined;
    for (let entry = this.#first; entry !== undefined; previous = entry, entry = entry.next) {
      if (match(entry.message)) return this.#remove(previous, entry);
    }
    return undefined;
  }

  /** Drops the messages of a process that has ended, rejects its waits, and makes its callers watchers. */
  close(makeError: (process: Process) => Error): void {
    for (let entry = this.#first; entry !== undefined; entry = entry.next) {
      if (!(entry.message instanceof Request) || entry.message.caller === undefined) continue;
      keepWatcher(this.#process, entry.message.caller);
    }
    // `#receiver` is resolved with a rejected promise, so that a waiting process need not also keep a `reject`
    // function. A `Receiver` has nothing to unwind, and is spared the error.
    if (typeof this.#receiver === "function") this.#receiver(Promise.reject(makeError(this.#process)));
    for (let wait = this.#waits; wait !== undefined; wait = wait.next) {
      wait.timer?.cancel();
      wait.reject(makeError(this.#process));
    }
    this.#first = this.#last = this.#receiver = this.#waits = undefined;
    this.size = 0;
  }

  run(): void {
    this.#serve();
  }

  /** Whether its process is waiting for any message, and not for something else. */
  get isReceiving(): boolean {
    for (let wait = this.#waits; wait !== undefined; wait = wait.next)
      if (wait.match === undefined) return true;
    return this.#receiver !== undefined;
  }

  /** For a simulation's report: what its process is waiting for here, if anything. */
  get awaits(): string | undefined {
    if (this.isReceiving) return "a message";
    if (this.#waits?.match !== NOTHING) return this.#waits && "a message that matches";
    return this.#waits.timer?.isSet === false ? "ever" : "the end of a sleep";
  }

  get #isAwaited(): boolean {
    return this.#receiver !== undefined || this.#waits !== undefined;
  }

  #handTo(receiver: Resolve | Receiver, message: unknown): void {
    this.#receiver = undefined;
    this.#process.noteResumed();
    if (typeof receiver === "function") receiver(message);
    else receiver.receive(message);
  }

  /** A dead process's waits never settle: if they rejected, a loop that catches errors would spin. */
  #addWait(match: Match | undefined): Wait | undefined {
    if (this.#process.phase === Phase.Dead) return undefined;
    const wait = new Wait(match);
    let last = this.#waits;
    while (last?.next !== undefined) last = last.next;
    if (last === undefined) this.#waits = wait;
    else last.next = wait;
    return wait;
  }

  /** False if the wait had already been settled. */
  #dropWait(wait: Wait): boolean {
    let previous: Wait | undefined;
    let found = this.#waits;
    for (; found !== undefined && found !== wait; found = found.next) previous = found;
    if (found === undefined) return false;
    if (previous === undefined) this.#waits = wait.next;
    else previous.next = wait.next;
    wait.timer?.cancel();
    return true;
  }

  #resume(wait: Wait, value: unknown): void {
    this.#process.noteResumed();
    wait.resolve(value);
  }

  #serveSoon(): void {
    if (this.#behind) return;
    this.#behind = true;
    if (takeCredit()) this.#serve();
    else if (this.size > BACKLOG) scheduleBacklog(this);
    else schedule(this);
  }

  #serve(): void {
    if (this.#serving) return;
    // Both stay set while `match` runs, so that a message it sends here is only queued.
    this.#behind = this.#serving = true;
    if (this.#receiver !== undefined && this.size > 0 && this.#process.isAlive)
      this.#handTo(this.#receiver, this.shift());
    for (let wait = this.#waits; wait !== undefined && this.#process.isAlive; wait = wait.next) {
      if (wait.match !== NOTHING) this.#offerTo(wait);
    }
    this.#behind = this.#serving = false;
  }

  #offerTo(wait: Wait): void {
    const { match } = wait;
    try {
      for (let entry = wait.refused ? wait.refused.next : this.#first; entry; entry = entry.next) {
        if (match === undefined || match(entry.message)) {
          this.#dropWait(wait);
          this.#resume(wait, this.#remove(wait.refused, entry));
          return;
        }
        wait.refused = entry;
      }
    } catch (error) {
      this.#dropWait(wait);
      // If nobody handles it, the rejection is the receiver's stray error, not the sender's.
      processContext.run(this.#process, wait.reject, error);
    }
  }

  #expire(wait: Wait, value: unknown): void {
    // A message that is already here beats the timeout.
    if (this.#behind) this.#serve();
    if (this.#process.isAlive && this.#dropWait(wait)) this.#resume(wait, value);
  }

  #remove(previous: Entry | undefined, entry: Entry): unknown {
    if (previous === undefined) this.#first = entry.next;
    else previous.next = entry.next;
    if (entry === this.#last) this.#last = previous;
    for (let wait = this.#waits; wait !== undefined; wait = wait.next) {
      if (wait.refused === entry) wait.refused = previous;
    }
    // A removed entry in V8's old generation would otherwise keep every later entry alive until that was promoted too.
    entry.next = undefined;
    this.size--;
    return entry.message;
  }

  #overflow(): void {
    const process = this.#process;
    const { limit, overflow = "exit" } = this.limit as MailboxLimit;
    if (events.mailboxOverflow.observed) {
      events.mailboxOverflow.emit({ pid: process.pid, label: process.label, limit, overflow });
    }
    if (overflow === "exit") scheduleExit(process, Ending.Exited, "mailbox_full", Signal.Force);
  }
}
