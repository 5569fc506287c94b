/**
 * Each thread's figures, once a second. It runs while no page is open too, so that a page opens with history to
 * plot.
 */
import { placeOf, type ThreadReply, Timeout } from "../../../runtime/src/internal.ts";
import { askThreads } from "../inspect/ask.ts";
import type { ThreadStats } from "../inspect/queries.ts";
import type { Sample, ThreadSample } from "../reports.ts";

const EVERY_MS = 1000;
const KEPT = 300;

export class History {
  readonly #samples: Sample[] = [];
  readonly #timer = new Timeout(() => void this.#sample(), false).set(0);
  /** The last answer of each thread that is running. */
  #last = new Map<number, ThreadStats | undefined>();
  #stopped = false;

  since(time: number): Sample[] {
    return this.#samples.filter((sample) => sample.time > time);
  }

  stop(): void {
    this.#stopped = true;
    this.#timer.cancel();
  }

  async #sample(): Promise<void> {
    const replies = await askThreads("threadStats", undefined, {
      timeout: EVERY_MS / 2,
      asksDedicated: false,
    });
    if (this.#stopped) return;
    const threads = replies.map((reply) => sampleOf(reply, this.#last.get(reply.thread)));
    this.#last = new Map(replies.map(({ thread, answer }) => [thread, answer ?? this.#last.get(thread)]));
    if (this.#samples.push({ time: Date.now(), threads }) > KEPT) this.#samples.shift();
    this.#timer.set(EVERY_MS);
  }
}

function sampleOf(
  { thread, taskThread, processes, answer: now }: ThreadReply<ThreadStats>,
  before: ThreadStats | undefined,
): ThreadSample {
  const known = { scheduler: placeOf(thread), taskThread, processes, blocked: now === undefined };
  if (now === undefined) return { ...known, utilization: 1, heapUsed: null, messages: null };
  if (before === undefined) return { ...known, utilization: null, heapUsed: now.heapUsed, messages: null };
  const busy = now.busyMs - before.busyMs;
  const elapsed = Math.max(1, busy + now.idleMs - before.idleMs);
  return {
    ...known,
    utilization: busy / elapsed,
    heapUsed: now.heapUsed,
    messages: ((now.messages - before.messages) * 1000) / elapsed,
  };
}
