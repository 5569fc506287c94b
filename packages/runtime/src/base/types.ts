declare const accepts: unique symbol;
declare const brand: unique symbol;
declare const serves: unique symbol;
declare const hints: unique symbol;

/** A pid or a registered name. Give a name its message type with `const LOG: Address<Entry> = "log"`. */
export type Address<M = never> = string & { readonly [accepts]?: (message: M) => void };

/** A process's identity: an opaque string that is never reused. Compare with `===`. */
export type Pid<M = never> = Address<M> & { readonly [brand]: "pid" };

/** The pid or name of a server with this protocol. */
export type ServerAddress<P> = Address<unknown> & MayServe<P>;

/** The pid of a server with this protocol. */
export type ServerPid<P> = Pid<unknown> & ServerAddress<P>;

/** Gives `call` and `cast` a protocol to infer. It is no part of the type, so that one variable can hold any server's pid. */
interface Hints<_P> {
  readonly [hints]?: never;
}

/** The pid of a server that was found or started indirectly. `call` and `cast` know its protocol, and it mixes with any other pid. */
export type FoundPid<P> = string & { readonly [brand]: "pid"; [accepts]?(message: unknown): void } & Hints<P>;

/** The pid behind an address, with its protocol if it has one. */
export type PidAt<M, P> = unknown extends P ? Pid<M> : FoundPid<P>;

/** An address from which the protocol is inferred, if it has one. */
export type MayServe<P> = { readonly [serves]?: P } & Hints<P>;

/** Identifies one monitor. */
export type Ref = string & { readonly [brand]: "ref" };

/** What a process that traps exits receives in place of an exit signal. */
export type Exit = { type: "EXIT"; from: Pid; reason: unknown };

/** What a monitor delivers when its target ends. */
export type Down = { type: "DOWN"; ref: Ref; pid: Pid; reason: unknown };

/** What `receive` gives when its timeout passes first. */
export const TIMEOUT: unique symbol = Symbol.for("hornbeam.TIMEOUT");

/** Any process's `self`, whatever its message type. */
export interface Owner {
  /** The process's address. */
  readonly pid: Pid;
}

/** A process's view of itself. One that traps exits or monitors says so: `Self<Job | Exit | Down>`. */
export interface Self<M = unknown> {
  /** This process's address. */
  readonly pid: Pid<M>;
  /** Aborts when this process ends, for any reason. */
  readonly signal: AbortSignal;
  /** When true, exit signals arrive as `Exit` messages instead of ending this process. */
  trapExit: boolean;
  /** Takes the oldest message. */
  receive(): Promise<M>;
  /** Takes the oldest message that matches, and leaves the others in order. */
  receive<T extends M>(options: { match: (message: M) => message is T }): Promise<T>;
  receive(options: { match: (message: M) => boolean }): Promise<M>;
  /** Gives `TIMEOUT` if no such message comes within `timeout`. */
  receive<T extends M>(options: {
    match: (message: M) => message is T;
    timeout: number;
  }): Promise<T | typeof TIMEOUT>;
  receive(options: { match?: (message: M) => boolean; timeout: number }): Promise<M | typeof TIMEOUT>;
  /** Waits, leaving messages in the mailbox. */
  sleep(ms: number): Promise<void>;
  /** Lets the scheduler's other processes and pending signals run. */
  yield(): Promise<void>;
  /** Ties two processes together: when either ends, the other gets an exit signal. */
  link(pid: Pid): void;
  /** Undoes a link, whichever side made it. */
  unlink(pid: Pid): void;
  /** Asks for one `Down` message when the target ends. */
  monitor(target: Address): Ref;
  /** Ends a monitor. `flush` also removes its `Down` from the mailbox. */
  demonitor(ref: Ref, options?: { flush?: boolean }): void;
  /** Sends an exit signal from this process. The reason "kill" cannot be trapped. */
  sendExit(to: Pid, reason: unknown): void;
  /** Ends this process, by default with "normal". Catching what it throws does not undo it. */
  exit(reason?: unknown): never;
  /** Runs, newest first, before anyone hears of this process's end. */
  onExit(cleanup: (reason: unknown) => void): void;
  /** Takes a name until this process ends. Throws `already_started` if it is taken. */
  register(name: string): void;
  /** Gives up one of this process's names. */
  unregister(name: string): void;
  /** Joins a group until this process ends. Joining twice lists it twice. */
  join(group: string): void;
  /** Leaves a group, however many times it was joined. */
  leave(group: string): void;
}

/** Bounds a mailbox. `Exit` and `Down` messages are never dropped. */
export interface MailboxLimit {
  /** How many messages may wait. */
  limit: number;
  /** One more ends the process with "mailbox_full" (the default), or is dropped. */
  overflow?: "exit" | "drop";
}

/** The thread that something runs on: a scheduler's number, or another kind of thread. */
export type Place = number | "main" | "task" | "dedicated";
