/** The latest crashes and stalls, as text. A reason's fields may hold a message or state, so they are left out. */
import { onEvent } from "../../../runtime/src/index.ts";
import { describe } from "../../../runtime/src/internal.ts";
import type { Crash, Stall } from "../reports.ts";

const KEPT = 30;
const MAX_REASON_LENGTH = 500;
const MAX_STACK_LENGTH = 8000;
const MAX_CAUSES = 4;

export class Incidents {
  /** Newest first. */
  readonly crashes: Crash[] = [];
  readonly stalls: Stall[] = [];
  #count = 0;

  readonly #stops = [
    onEvent("process.crash", ({ pid, label, supervisor, reason }) => {
      const text = { reason: summaryOf(reason).slice(0, MAX_REASON_LENGTH), stack: stackOf(reason) };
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

/** Of an object that is not an error, only its keys, and the one string that says what kind it is. */
function summaryOf(reason: unknown): string {
  if (reason instanceof Error || typeof reason !== "object" || reason === null) return describe(reason);
  if (Symbol.iterator in reason) return `a collection (${reason.constructor?.name})`;
  const fields = Object.entries(reason).map(([key, value]) =>
    (key === "type" || key === "code") && typeof value === "string"
      ? `${key}: ${describe(value)}`
      : `${key}: …`,
  );
  return `{ ${fields.join(", ")} }`;
}

function stackOf(reason: unknown): string | undefined {
  const stacks: string[] = [];
  for (let error = reason; error instanceof Error && stacks.length < MAX_CAUSES; error = error.cause)
    stacks.push(typeof error.stack === "string" ? error.stack : describe(error));
  return stacks.join("\nCaused by ").slice(0, MAX_STACK_LENGTH) || undefined;
}
