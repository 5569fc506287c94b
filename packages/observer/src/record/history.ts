/** Each thread's figures, once a second. It runs while no page is open too, so that there is a past to look at. */
import { Alarm, placeOf, processesOn } from "../../../runtime/src/internal.ts";
import type { Sample, ThreadSample } from "../reports.ts";
import type { Vitals } from "../survey/answers.ts";
import { askThreads } from "../survey/ask.ts";

const EVERY_MS = 1000;
const KEPT = 300;

export class History {
  readonly #samples: Sample[] = [];
  readonly #alarm = new Alarm(() => void this.#sample(), false).set(0);
  /** The last answer of each thread that is running. */
  #last = new Map<number, Vitals | undefined>();
  #stopped = false;

  since(time: number): Sample[] {
    return this.#samples.filter((sample) => sample.time > time);
  }

  stop(): void {
    this.#stopped = true;
    this.#alarm.cancel();
  }

  async #sample(): Promise<void> {
    const testimonies = await askThreads("vitals", undefined, {
      patience: EVERY_MS / 2,
      asksDedicated: false,
    });
    if (this.#stopped) return;
    const threads = testimonies.map(({ thread, answer }) => sampleOf(thread, answer, this.#last.get(thread)));
    this.#last = new Map(testimonies.map(({ thread, answer }) => [thread, answer ?? this.#last.get(thread)]));
    if (this.#samples.push({ time: Date.now(), threads }) > KEPT) this.#samples.shift();
    this.#alarm.set(EVERY_MS);
  }
}

function sampleOf(thread: number, now: Vitals | undefined, before: Vitals | undefined): ThreadSample {
  const known = { scheduler: placeOf(thread), processes: processesOn(thread), held: now === undefined };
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
