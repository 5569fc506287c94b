/** What each process of a simulation is waiting for. */
import type { ErrorCode } from "../index.ts";
import { failure, type Process, printable, processes, simulation } from "../internal.ts";
import type { Owners } from "./owners.ts";

const MOST_LISTED = 20;
const UNKNOWN = "a promise that is not Hornbeam's";

/** A process's label, and the number in its pid. */
export function titleOf({ knownExtras, label, serial }: Process): string {
  return `${knownExtras?.names?.values().next().value ?? label}#${serial}`;
}

/** Whether some process waits for something other than Hornbeam, which may be real I/O. */
export function isAnyWaitUnknown(owners: Owners): boolean {
  return processes.values().some((process) => waitOf(process, owners) === UNKNOWN);
}

/** An error that lists who waits for what. */
export function deadlockError(code: ErrorCode, problem: string, owners: Owners): Error {
  const all = processes.values().sort((a, b) => a.serial - b.serial);
  const titles = new Map<string, string>(all.map((process) => [process.pid, titleOf(process)]));
  const lines = all.flatMap((process) => {
    const wait = waitOf(process, owners)?.replace(/"?(<[^<>]+>)"?/g, (text, pid) => titles.get(pid) ?? text);
    const unread = process.knownMailbox?.size ? `, with ${process.knownMailbox.size} unread` : "";
    return wait === undefined ? [] : printable(`${titleOf(process)} waits for ${wait}${unread}`);
  });
  const others = all.length - Math.min(lines.length, MOST_LISTED);
  const shown = [
    ...lines.slice(0, MOST_LISTED),
    ...(others > 0 ? [`and ${others} more, such as idle servers`] : []),
  ];
  return failure(code, `${problem}:${shown.map((line) => `\n  ${line}`).join("")}`);
}

/** Undefined for a process that has nothing to do, and so cannot be the cause of another's wait. */
function waitOf(process: Process, owners: Owners): string | undefined {
  const { kind, knownExtras, options, phase } = process;
  const own = process.knownMailbox?.awaits;
  const isStreamWorker = knownExtras?.internalMailbox !== undefined && options?.iterates === undefined;
  const isIdleServer = kind === "server" && process.knownMailbox?.isReceiving;
  if (isIdleServer && knownExtras?.repliesOwed)
    return owners.awaitedBy(process)[0] ?? (process.isBuiltIn ? undefined : UNKNOWN);
  // A process that sleeps for ever only holds something open, as a pool's does. The scenario is the first process.
  if (isIdleServer || isStreamWorker || (own === "ever" && process.serial > 1)) return undefined;
  if (phase !== simulation.Phase.Running) return "its start";
  const waits = [...new Set([...(own ? [own] : []), ...owners.awaitedBy(process)])];
  return waits.length === 0 ? UNKNOWN : waits.slice(0, 3).join(", and ");
}
