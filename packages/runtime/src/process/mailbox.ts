/**
 * A process's messages, and the waits that its code has pending on `self`.
 *
 * 1. A message leaves the mailbox only at the moment a wait is resolved with it. While the thread is
 *    out of credits both stay here, so a process that dies meanwhile never runs on with one.
 * 2. Unless `#behind` is set, no pending wait matches any queued message.
 */
import { events } from "../observe/events.ts";
import { Alarm } from "../scheduler/alarms.ts";
import { capture, captured } from "../scheduler/capture.ts";
import { ownership } from "../scheduler/context.ts";
import {
  type Job,
  resumed,
  schedule,
  scheduleBacklog,
  scheduleLast,
  takeCredit,
} from "../scheduler/run-queue.ts";
import { How, Signal } from "./ending.ts";
import { doom } from "./exit.ts";
import { Phase, type Process } from "./process.ts";
import { Request } from "./request.ts";
import { type MailboxLimit, TIMEOUT } from "./types.ts";

export type Match = (message: unknown) => boolean;

class Letter {
  readonly message: unknown;
  next: Letter | undefined = undefined;

  constructor(message: unknown) {
    this.message = message;
  }
}

class Wait {
  readonly resolve = captured.resolve;
  readonly reject = captured.reject;
  readonly match: Match | undefined;
  /** The last message that `match` refused, so that no message is offered twice. */
  refused: Letter | undefined = undefined;
  alarm: Alarm | undefined = undefined;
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
  limit: MailboxLimit | undefined = undefined;
  readonly #process: Process;
  #first: Letter | undefined = undefined;
  #last: Letter | undefined = undefined;
  /** Resolves the oldest wait, if that is a bare `receive()`: the commonest kind needs no `Wait`. */
  #taker: ((message: unknown) => void) | undefined = undefined;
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
    traffic.messages++;
    if (this.#taker !== undefined && this.size === 0 && takeCredit()) this.#handTo(this.#taker, message);
    else this.#enqueue(message);
  }

  #enqueue(message: unknown): void {
    const letter = new Letter(message);
    if (this.#last === undefined) this.#first = letter;
    else this.#last.next = letter;
    this.#last = letter;
    this.size++;
    if (this.#isAwaited) this.#serveSoon();
  }

  hasRoom(): boolean {
    if (this.limit === undefined || this.size < this.limit.limit) return true;
    // A message that a wait would have taken but for credits is not the receiver's fault.
    if (this.#behind) this.#serve();
    return this.size < this.limit.limit;
  }

  /** Takes the oldest message, for the runtime's own loops. Check `size` first. */
  shift(): unknown {
    return this.#remove(undefined, this.#first as Letter);
  }

  /** The oldest message, whenever there is one. */
  next(): Promise<unknown> {
    if (this.#isAwaited || !this.#process.isAlive) return this.receive(undefined, Infinity);
    if (this.size > 0 && takeCredit()) return Promise.resolve(this.shift());
    const promise = new Promise((resolve) => {
      this.#taker = resolve;
    });
    if (this.size > 0) this.#serveSoon();
    return promise;
  }

  receive(match: Match | undefined, timeout: number = Infinity): Promise<unknown> {
    if (match === undefined && this.size > 0 && !this.#isAwaited && this.#process.isAlive && takeCredit())
      return Promise.resolve(this.shift());
    const promise = new Promise(capture);
    const wait = this.#addWait(match);
    if (wait === undefined) return promise;
    if (timeout !== Infinity) wait.alarm = new Alarm(() => this.#expire(wait, TIMEOUT)).set(timeout);
    if (this.size > 0) this.#serveSoon();
    return promise;
  }

  sleep(ms: number): Promise<void> {
    const promise = new Promise(capture);
    const wait = this.#addWait(NOTHING);
    if (wait !== undefined) wait.alarm = new Alarm(() => this.#expire(wait, undefined)).set(ms);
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
    let previous: Letter | undefined;
    for (let letter = this.#first; letter !== undefined; previous = letter, letter = letter.next) {
      if (match(letter.message)) return this.#remove(previous, letter);
    }
    return undefined;
  }

  /** Drops the messages of a process that has ended, rejects its waits, and makes its callers watchers. */
  close(makeError: (process: Process) => Error): void {
    for (let letter = this.#first; letter !== undefined; letter = letter.next) {
      if (!(letter.message instanceof Request) || letter.message.caller === undefined) continue;
      this.#process.watchers ??= new Set();
      this.#process.watchers.add(letter.message.caller);
    }
    // Rejected by way of its `resolve`, so that a waiting process need not keep a second function. A server's
    // is only its loop, which has nothing to unwind and is spared the error.
    if (this.#process.kind !== "server") this.#taker?.(Promise.reject(makeError(this.#process)));
    for (let wait = this.#waits; wait !== undefined; wait = wait.next) {
      wait.alarm?.cancel();
      wait.reject(makeError(this.#process));
    }
    this.#first = this.#last = this.#taker = this.#waits = undefined;
    this.size = 0;
  }

  run(): void {
    this.#serve();
  }

  get #isAwaited(): boolean {
    return this.#taker !== undefined || this.#waits !== undefined;
  }

  #handTo(taker: (message: unknown) => void, message: unknown): void {
    this.#taker = undefined;
    resumed.last = this.#process;
    taker(message);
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
    wait.alarm?.cancel();
    return true;
  }

  #resume(wait: Wait, value: unknown): void {
    resumed.last = this.#process;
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
    if (this.#taker !== undefined && this.size > 0 && this.#process.isAlive)
      this.#handTo(this.#taker, this.shift());
    for (let wait = this.#waits; wait !== undefined && this.#process.isAlive; wait = wait.next) {
      if (wait.match !== NOTHING) this.#offerTo(wait);
    }
    this.#behind = this.#serving = false;
  }

  #offerTo(wait: Wait): void {
    const { match } = wait;
    try {
      for (let letter = wait.refused ? wait.refused.next : this.#first; letter; letter = letter.next) {
        if (match === undefined || match(letter.message)) {
          this.#dropWait(wait);
          this.#resume(wait, this.#remove(wait.refused, letter));
          return;
        }
        wait.refused = letter;
      }
    } catch (error) {
      this.#dropWait(wait);
      // If nobody handles it, the rejection is the receiver's stray error, not the sender's.
      ownership.run(this.#process, wait.reject, error);
    }
  }

  #expire(wait: Wait, value: unknown): void {
    // A message that is already here beats the timeout.
    if (this.#behind) this.#serve();
    if (this.#process.isAlive && this.#dropWait(wait)) this.#resume(wait, value);
  }

  #remove(previous: Letter | undefined, letter: Letter): unknown {
    if (previous === undefined) this.#first = letter.next;
    else previous.next = letter.next;
    if (letter === this.#last) this.#last = previous;
    for (let wait = this.#waits; wait !== undefined; wait = wait.next) {
      if (wait.refused === letter) wait.refused = previous;
    }
    // A dead letter in the old generation would otherwise drag every later one in after it.
    letter.next = undefined;
    this.size--;
    return letter.message;
  }

  #overflow(): void {
    const process = this.#process;
    const { limit, overflow = "exit" } = this.limit as MailboxLimit;
    if (events.mailboxOverflow.observed) {
      events.mailboxOverflow.emit({ pid: process.pid, label: process.label, limit, overflow });
    }
    if (overflow === "exit") doom(process, How.Exited, "mailbox_full", Signal.Force);
  }
}
