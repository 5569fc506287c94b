/**
 * Events reach `onEvent` listeners on every thread, and the `node:diagnostics_channel` of the same name
 * on the thread where they happen. Who listens is in shared memory, so an unheard event costs two loads.
 */

import { type Channel, channel } from "node:diagnostics_channel";
import { simulator } from "../base/simulator.ts";
import { callback, checkArgument, text } from "../errors/options.ts";
import { SharedTable } from "../memory/table.ts";
import { Common, here, words } from "../memory/thread-table.ts";
import { inRootContext } from "../scheduler/context.ts";
import { Op } from "../transport/frame.ts";
import { post } from "../transport/peers.ts";
import type { Events } from "./event-types.ts";
import { reportStray } from "./log.ts";

type Listener = (event: Record<string, unknown>) => void;

/** For each event, the ids of the threads that listen. */
const subscribers = new SharedTable("event");

/** Each call of `onEvent` has an entry of its own, even for the same function. They outlast `shutdown`. */
const listeners = new Map<string, Set<{ listener: Listener }>>();

/** One kind of event. Check `observed` before building its fields. */
export class EventSource<Name extends keyof Events> {
  readonly #name: string;
  readonly #channel: Channel;

  constructor(name: Name) {
    this.#name = name;
    this.#channel = channel(name);
  }

  get observed(): boolean {
    return (
      this.#channel.hasSubscribers ||
      (words[Common.Subscriptions] > 0 && subscribers.get(this.#name) !== undefined)
    );
  }

  /** `fields` must be copyable. */
  emit(fields: Events[Name]): void {
    this.#channel.publish(fields);
    for (const thread of threadsIn(subscribers.get(this.#name))) {
      if (thread !== here.id && here.id >= 0) post(thread, Op.Event, "", 0, this.#name, fields);
    }
    deliverEvent(this.#name, fields);
  }
}

export const events: {
  readonly processSpawn: EventSource<"process.spawn">;
  readonly processExit: EventSource<"process.exit">;
  readonly processCrash: EventSource<"process.crash">;
  readonly mailboxOverflow: EventSource<"mailbox.overflow">;
  readonly threadStart: EventSource<"thread.start">;
  readonly threadStall: EventSource<"thread.stall">;
  readonly threadStop: EventSource<"thread.stop">;
} = {
  processSpawn: new EventSource("process.spawn"),
  processExit: new EventSource("process.exit"),
  processCrash: new EventSource("process.crash"),
  mailboxOverflow: new EventSource("mailbox.overflow"),
  threadStart: new EventSource("thread.start"),
  threadStall: new EventSource("thread.stall"),
  threadStop: new EventSource("thread.stop"),
};

/** Hears an event from every thread, and returns the way to stop. A listener that throws is logged. */
export function onEvent<Name extends string>(
  name: Name,
  listener: (event: (Name extends keyof Events ? Events[Name] : unknown) & Record<string, unknown>) => void,
): () => void {
  checkArgument("onEvent", "name", name, text);
  checkArgument("onEvent", "listener", listener, callback);
  const entry = { listener: listener as Listener };
  const entries = listeners.get(name) ?? new Set();
  listeners.set(name, entries.add(entry));
  if (entries.size === 1 && here.id >= 0) setListening(name, here.id, true);
  const stop = () => {
    if (!entries.delete(entry) || entries.size > 0) return;
    listeners.delete(name);
    if (here.id >= 0) setListening(name, here.id, false);
  };
  simulator?.atEnd(stop);
  return stop;
}

export function deliverEvent(name: string, event: Record<string, unknown>): void {
  for (const { listener } of [...(listeners.get(name) ?? [])]) {
    try {
      inRootContext(() => listener(event));
    } catch (error) {
      reportStray(undefined, error);
    }
  }
}

/** Tells a new run of the runtime what this thread already listens for. */
export function advertiseListeners(): void {
  for (const name of listeners.keys()) setListening(name, here.id, true);
}

export function sweepListeners(thread: number): void {
  if (Atomics.load(words, Common.Subscriptions) === 0) return;
  for (const [name, threads] of subscribers.entries()) {
    if (threadsIn(threads).includes(thread)) setListening(name, thread, false);
  }
}

function setListening(name: string, thread: number, listening: boolean): void {
  // Raised first and lowered last: a count that is too high only costs a lookup.
  if (listening) Atomics.add(words, Common.Subscriptions, 1);
  subscribers.update(name, (threads) => {
    const others = threadsIn(threads).filter((id) => id !== thread);
    return (listening ? [...others, thread] : others).join(" ") || undefined;
  });
  if (!listening) Atomics.sub(words, Common.Subscriptions, 1);
}

function threadsIn(threads: string | undefined): number[] {
  return threads?.split(" ").map(Number) ?? [];
}

export function hasListeners(): boolean {
  return listeners.size > 0;
}
