/** How a process ends, and what its exit signal says about that. */

/** How a process, or a request to one, ended. The value that goes with it is a result or a reason. */
export const Ending = {
  Returned: 0,
  Threw: 1,
  /** By `self.exit` or by a signal. */
  Exited: 2,
  TimedOut: 3,
} as const;
export type Ending = (typeof Ending)[keyof typeof Ending];

/** An update that carries no outcome. What it marks is agreed between a process and its result watcher. */
export const MARKER = 4;
/** What a watcher's `progress` is told: how one piece of work ended, or a marker. */
export type Update = Ending | typeof MARKER;

/** Flags that an exit signal carries beside its reason, as bits. */
export const Signal = {
  /** It came over a link, and counts only while that link exists. */
  ViaLink: 1,
  /** The reason was thrown, so it is not clean even if it reads "normal". */
  Crash: 2,
  /** The signal ends its target even if the target traps exits. */
  Force: 4,
  /** No crash report is due: the cause has already been reported, or the exit was asked for. */
  Quiet: 8,
  /** The target is known to be running none of the user's code, so its thread need not be ended to stop it. */
  NotRunning: 16,
  /** It comes from the loss of a connection, and not from the end of a process. */
  Disconnected: 32,
} as const;

/** "normal", "shutdown" and `{ shutdown: x }` are orderly ends. */
export function isClean(reason: unknown): boolean {
  if (reason === "normal" || reason === "shutdown") return true;
  if (typeof reason !== "object" || reason === null) return false;
  return Object.hasOwn(reason, "shutdown") && Object.keys(reason).length === 1;
}
