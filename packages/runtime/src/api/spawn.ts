import type { MailboxLimit, Owner, Pid } from "../base/types.ts";
import { checkCode, mailboxLimit, name, owner } from "../definition/arguments.ts";
import type { Placement, Runnable } from "../definition/types.ts";
import { checkOptions } from "../errors/options.ts";
import { checkPlacement, placement, placementOf } from "../placement/threads.ts";
import { warnOfMisplacedOptions } from "../process/misplaced-options.ts";
import { Monitor } from "../process/monitor.ts";
import type { ProcessOptions } from "../process/options.ts";
import { type Code, Phase } from "../process/process.ts";
import { startProcess } from "../process/start.ts";
import { processes } from "../process/table.ts";
import { prepareToStart } from "../system/lifecycle.ts";

/** How to start a process. */
export interface SpawnOptions {
  /** Registered before `spawn` returns. If it is taken, `spawn` throws `already_started`. */
  name?: string;
  /** Default: the definition's, else "auto". */
  placement?: Placement;
  /** Links the two, atomically with the spawn. */
  link?: Owner;
  /** Sends this process a `Down` when the new one ends, however soon. */
  monitor?: Owner;
  /** Default: unbounded. */
  mailbox?: MailboxLimit;
}

const SPAWN_OPTIONS = { name, placement, link: owner, monitor: owner, mailbox: mailboxLimit };

/** Starts a process and returns its pid at once. Its code begins after the caller next waits. */
export function spawn<M = unknown>(body: Runnable<M, void>): Pid<M>;
export function spawn<M = unknown, A = void>(body: Runnable<M, A>, arg: A, options?: SpawnOptions): Pid<M>;
export function spawn(body: unknown, arg?: unknown, options?: SpawnOptions): Pid {
  checkCode("spawn", "body", body, "process");
  prepareToStart("spawn");
  checkOptions("spawn", options, SPAWN_OPTIONS);
  if (options === undefined) warnOfMisplacedOptions("spawn", body as Code, arg, SPAWN_OPTIONS, false);
  const wanted = placementOf(body, options?.placement);
  checkPlacement("spawn", body, wanted);
  const holder = options?.monitor && processes.get(options.monitor.pid);
  const watcher = holder && holder.phase !== Phase.Dead ? new Monitor(holder) : undefined;
  try {
    return startProcess({
      code: body as Code,
      arg,
      kind: "process",
      placement: wanted,
      policy: options?.link === undefined ? "near" : "helper",
      options: processOptionsOf(options),
      monitor: watcher,
    });
  } catch (error) {
    watcher?.cancel();
    throw error;
  }
}

/** The part of the public options that the process keeps. Undefined if there is none, which saves it an object. */
export function processOptionsOf(options: SpawnOptions | undefined): ProcessOptions | undefined {
  if (options === undefined) return undefined;
  const { name, link, mailbox } = options;
  if (name === undefined && mailbox === undefined) return link && { link: link.pid };
  return { name, link: link?.pid, mailbox };
}
