import type { MailboxLimit, Pid } from "../base/types.ts";
import { type Trace, tracer } from "../report/tracing.ts";
import type { Scope } from "../scheduler/context.ts";
import type { ContextValues } from "./defined-contexts.ts";

/**
 * The options of a start. The same record is given to `startProcess`, sent in the spawn frame and kept by the
 * process, so it must be copyable. To add an option, declare it here and read it where it takes effect.
 * (Other nodes get only the options that the cluster's wire format lists.)
 *
 * Leave out what does not apply, rather than setting it to undefined: each key costs time in a frame.
 */
export interface ProcessOptions {
  name?: string;
  /** The parent to link to: a process on the starting thread, which may have ended. */
  link?: Pid;
  mailbox?: MailboxLimit;
  /** Named in its crash report. */
  supervisor?: string;
  /** Replaces the name of its code in reports. */
  label?: string;
  /** For a task: the process that asked for it, then that one's callers, with spaces between. */
  callers?: string;
  /** The tracing context to run in. Without this key, it is the one that is active at the start. */
  trace?: Trace;
  /** The values of `defineContext` to begin with. `launch` takes them off. */
  contexts?: ContextValues;
  /** For plain code, which never leaves its thread: the async context to begin in. `launch` takes it off. */
  scope?: Scope;
  /** The pool that it runs in, and its admission there. */
  pool?: Pid;
  permit?: Permit;
  /** Its code does not begin until `resumeStart`. */
  suspended?: boolean;
  /** Its result watcher is settled once it has started, rather than with its result. */
  acknowledgesStart?: boolean;
  /** Its result watcher gets `progress` when its code begins, so that a timeout can count from then. */
  reportsBegin?: boolean;
  /** It only works for its result watcher, so it ends if that watcher's thread or node is lost. */
  endsWithCaller?: boolean;
  /** For a task: it returns an iterable, whose values go to its result watcher within this window. */
  iterates?: Window;
  /** It is the process of `main`, so what it leaves running belongs to the program. */
  isMain?: boolean;
}

/** The most that may be made and not yet taken. */
export interface Window {
  values: number;
  bytes: number;
}

/** One admission to a pool. Only the pool's `Quota` can read it. It is a number because that is quickest to send. */
export type Permit = number;

/** The options as another thread can take them. */
export function copyableOptions(options: ProcessOptions | undefined): ProcessOptions | undefined {
  return options?.trace === undefined ? options : { ...options, trace: tracer?.pack(options.trace) };
}
