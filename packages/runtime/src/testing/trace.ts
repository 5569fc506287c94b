/** The last things that happened in a simulation. They are put into words only if it fails. */
import { inspect } from "node:util";
import { type Process, printable, processes, simulation } from "../internal.ts";
import { titleOf } from "./waits.ts";

const { copyIfSmall, describeAddress, Ending, isKeyedAddress, Op, TOO_LARGE, Wrapped } = simulation;

const MOST_LINES = 40;
const LONGEST_VALUE = 80;

/** A frame, with the pids of its two ends. An empty one stands for the runtime. */
export interface Frame {
  op: number;
  target: string;
  id: number;
  detail: unknown;
  payload: unknown;
  from: string;
  to: string;
  /** For an answer, who waits for it. */
  watcher: { readonly answerName: string } | undefined;
}

export class Trace {
  readonly #clock: { now: number };
  readonly #titles = new Map<string, string>();
  #events: { at: number; describe(): string }[] = [];
  #dropped = 0;
  #isClosed = false;

  constructor(clock: { now: number }) {
    this.#clock = clock;
  }

  /** Takes the titles of these pids now, since their processes may have ended by the time they are needed. */
  introduce(...pids: string[]): void {
    for (const pid of pids) {
      const process = this.#titles.has(pid) ? undefined : processes.get(pid);
      if (process !== undefined) this.#titles.set(pid, titleOf(process));
    }
  }

  knows(pid: string): boolean {
    return this.#titles.has(pid);
  }

  addFrame(frame: Frame): void {
    if (
      frame.op === Op.Unlinked ||
      frame.op === Op.Unwatch ||
      frame.op === Op.Watch ||
      frame.op === Op.Internal
    )
      return;
    const value = frame.op === Op.Spawn ? undefined : snapshotOf(frame.payload);
    this.#add(() => `${this.#title(frame.from)} → ${this.#title(frame.to)}: ${this.#describe(frame, value)}`);
  }

  addLateAnswer(from: Process | undefined, payload: unknown): void {
    if (from?.kind !== "server" || !from.isAlive) return;
    const [title, value] = [titleOf(from), snapshotOf(payload)];
    this.#add(() => `${title} replies ${this.#show(value)}, but its caller has given up`);
  }

  addTimer(owner: Process | undefined): void {
    const title = owner && !owner.isBuiltIn && titleOf(owner);
    if (title) this.#add(() => `${title}: a timer fires`);
  }

  addEarlyRead(reader: Process, key: string): void {
    const title = titleOf(reader);
    this.#add(() => `${title} reads ${key} just before its last change`);
  }

  /** What follows is only the shutdown. */
  close(): void {
    this.#isClosed = true;
  }

  lines(): string[] {
    const shown = this.#events.slice(-MOST_LINES);
    const earlier = this.#dropped + this.#events.length - shown.length;
    const width = String(shown.at(-1)?.at).length;
    const lines = shown.map(({ at, describe }) =>
      printable(`${String(at).padStart(width)} ms  ${describe()}`),
    );
    return earlier > 0 ? [`(${earlier} earlier steps)`, ...lines] : lines;
  }

  #add(describe: () => string): void {
    if (this.#isClosed) return;
    if (this.#events.push({ at: Math.round(this.#clock.now), describe }) < MOST_LINES * 2) return;
    this.#events = this.#events.slice(MOST_LINES);
    this.#dropped += MOST_LINES;
  }

  #describe({ op, id, detail, watcher }: Frame, value: unknown): string {
    const shown = value === undefined ? "" : ` ${this.#show(value)}`;
    if (op === Op.Message) return this.#show(value);
    if (op === Op.Spawn || op === Op.Begin) return "start";
    if (op === Op.Link || op === Op.Unlink) return op === Op.Link ? "link" : "unlink";
    if (op === Op.Exit) return `exit signal${shown}`;
    if (op === Op.Progress) return `progress${shown}`;
    if (op === Op.Settle)
      return `${detail === Ending.Returned ? watcher?.answerName : detail === Ending.Threw ? "error" : "down"}${shown}`;
    const name =
      typeof detail === "object" ? (detail as { name?: string }).name : (detail as string | undefined);
    if (name === Wrapped.Message) return this.#show(value);
    // A supervisor's requests all have one name, and say in their argument which function made them.
    if (name === "manage") return String(Object(value).caller);
    return name === undefined ? "stop" : `${id === 0 ? "cast" : "call"} ${name.replace("\0", "")}${shown}`;
  }

  #title(address: string): string {
    if (address === "") return "runtime";
    return this.#titles.get(address) ?? (isKeyedAddress(address) ? describeAddress(address) : address);
  }

  #show(value: unknown): string {
    const text =
      value instanceof Error
        ? `${value.name}: ${value.message}`
        : inspect(value, { depth: 2, breakLength: Infinity, maxArrayLength: 8, compact: true });
    const named = text.replace(/'?(<[^<>]+>)'?/g, (whole, pid) => this.#titles.get(pid) ?? whole);
    return named.length > LONGEST_VALUE ? `${named.slice(0, LONGEST_VALUE)}…` : named;
  }
}

/** The receiver may change a message before it is shown. */
function snapshotOf(value: unknown): unknown {
  const snapshot = copyIfSmall(value);
  return snapshot === TOO_LARGE ? value : snapshot;
}
