/** The latest crashes and stalls, as text. An error's own fields may hold a message or state, so they are left out. */
import { onEvent } from "../../../runtime/src/index.ts";
import { describe } from "../../../runtime/src/internal.ts";
import type { Crash, Stall } from "../reports.ts";

const KEPT = 30;
const LONGEST_REASON = 500;
const LONGEST_STACK = 8000;
const MOST_CAUSES = 4;

export class Incidents {
  /** Newest first. */
  readonly crashes: Crash[] = [];
  readonly stalls: Stall[] = [];
  #count = 0;

  readonly #stops = [
    onEvent("process.crash", ({ pid, label, supervisor, reason }) => {
      const text = { reason: describe(reason).slice(0, LONGEST_REASON), stack: stackOf(reason) };
      this.#note(this.crashes, { pid, label, supervisor, ...text });
    }),
    onEvent("supervisor.give_up", ({ supervisor, name = "supervisor", id }) => {
      const reason = `Gave up after too many restarts of ${describe(id)}`;
      this.#note(this.crashes, { pid: supervisor, label: name, reason });
    }),
    onEvent("thread.stall", (stall) => this.#note(this.stalls, stall)),
  ];

  stop(): void {
    for (const stop of this.#stops) stop();
  }

  #note(list: object[], fields: object): void {
    if (list.unshift({ number: ++this.#count, time: Date.now(), ...fields }) > KEPT) list.pop();
  }
}

function stackOf(reason: unknown): string | undefined {
  const stacks: string[] = [];
  for (let error = reason; error instanceof Error && stacks.length < MOST_CAUSES; error = error.cause)
    stacks.push(typeof error.stack === "string" ? error.stack : describe(error));
  return stacks.join("\nCaused by ").slice(0, LONGEST_STACK) || undefined;
}
