import { Definition, type DefinitionKind } from "../definition/definition.ts";
import { here } from "../memory/thread-table.ts";
import { ownership } from "../scheduler/context.ts";
import type { Job } from "../scheduler/run-queue.ts";
import { How } from "./ending.ts";
import { finish } from "./exit.ts";
import { launch } from "./launch.ts";
import { Mailbox } from "./mailbox.ts";
import type { Monitor } from "./monitor.ts";
import { pidFor } from "./pid.ts";
import { enlist } from "./table.ts";
import type { Terms } from "./terms.ts";
import type { Pid, Ref } from "./types.ts";
import type { Watcher } from "./watcher.ts";

/**
 * A process's life, which only moves forwards.
 *
 * - Expected: its pid has been used here before the frame that starts it arrived.
 * - Starting: it has a mailbox and can be linked, but its code has not begun.
 * - Running.
 * - Exiting: its end is decided and it takes no more messages, but no one has been told.
 * - Dead.
 */
export const Phase = { Expected: 0, Starting: 1, Running: 2, Exiting: 3, Dead: 4 } as const;

/** A definition, or a plain function. */
export type Code = Definition | ((first: never, second: never) => unknown);

/** What most processes never need, kept apart so that they stay small. */
export class Extras {
  controller: AbortController | undefined;
  cleanups: ((reason: unknown) => void)[] | undefined;
  names: Set<string> | undefined;
  /** For each group that it has joined, the pages that list it. */
  groups: Map<string, Set<number>> | undefined;
  /** The monitors that this process holds on others. */
  monitors: Map<Ref, Monitor> | undefined;
  /** For each pid, the unlinks that its thread has not yet confirmed. */
  unlinking: Map<Pid, number> | undefined;
  /** Linked processes whose start it is waiting for. Their failure reaches it as an error, not a signal. */
  starting: Set<Pid> | undefined;
  /** What it has published of its standing. */
  facts: Set<string> | undefined;
  /** What its waits were rejected with. */
  exitError: Error | undefined;
  /** What it leaves running belongs to the program, not to it. */
  isMain = false;
  /** It only works for its owner, so it ends if the owner's thread is lost. */
  endsWithOwner = false;
}

/** One process, on its own thread. Users see it only through `Self`. */
export class Process implements Job {
  phase: number = Phase.Starting;
  /** Undefined only while the process is expected. */
  code: Code | undefined;
  kind: DefinitionKind;
  /** The argument until it starts; then nothing; from Exiting on, its result or reason. */
  value: unknown;
  how: How = How.Returned;
  /** The bits of the `Signal` that ended it. */
  signal = 0;
  /** Ended from outside, so its code may still be running. */
  interrupted = false;
  trapExit = false;
  /** Its owner waits for it to start, not for its result. */
  acknowledges = false;
  /** For a server: the context of the handler that it is running, or waiting for. */
  turn: object | undefined;
  /** The process that it was linked to at its start. */
  parent: Pid | undefined;
  /** Named in its crash report. */
  supervisor: string | undefined;
  terms: Terms | undefined;
  links: Set<Pid> | undefined;
  watchers: Set<Watcher> | undefined;
  /** The one watcher that gets the result, and answers for reporting a crash. */
  owner: Watcher | undefined;
  /** 0 until it is listed: a short task in a stream may never be. */
  serial = 0;
  creator = 0;
  nextInBucket: Process | undefined;
  /** Unset until someone needs it. */
  knownPid: Pid | undefined;
  knownMailbox: Mailbox | undefined;
  knownExtras: Extras | undefined;

  constructor(code: Code | undefined, kind: DefinitionKind, arg: unknown) {
    this.code = code;
    this.kind = kind;
    this.value = arg;
  }

  get pid(): Pid {
    if (this.knownPid !== undefined) return this.knownPid;
    if (this.serial === 0) enlist(this);
    this.knownPid = pidFor(here.id, this.creator, this.serial);
    return this.knownPid;
  }

  get mailbox(): Mailbox {
    this.knownMailbox ??= new Mailbox(this);
    return this.knownMailbox;
  }

  get extras(): Extras {
    this.knownExtras ??= new Extras();
    return this.knownExtras;
  }

  get isAlive(): boolean {
    return this.phase < Phase.Exiting;
  }

  /** A plain function's argument, result and error pass by reference. */
  get isPlain(): boolean {
    return !(this.code instanceof Definition) || this.isResident;
  }

  get isResident(): boolean {
    return this.code instanceof Definition && this.code.options.resident === true;
  }

  get label(): string {
    return this.terms?.label ?? (this.code?.name || "anonymous");
  }

  /** The reason that links and monitors see. */
  get reason(): unknown {
    return this.how === How.Returned ? "normal" : this.value;
  }

  run(): void {
    if (this.phase === Phase.Starting) launch(this);
    // One that was doomed while only expected waits to be born, so that its spawner hears of it.
    else if (this.phase === Phase.Exiting && this.code !== undefined) finish(this);
  }
}

/** The context of one run of an async handler. What that run starts still belongs to the process. */
export class Turn {
  readonly process: Process;

  constructor(process: Process) {
    this.process = process;
  }
}

/** The process whose code is running now. */
export function currentProcess(): Process | undefined {
  const store = ownership.getStore();
  return store instanceof Process ? store : store instanceof Turn ? store.process : undefined;
}
