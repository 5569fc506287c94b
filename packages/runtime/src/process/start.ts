/** Starts a process on any thread, with its name, link and watchers in place before its code runs. */
import { copy } from "../codec/copy.ts";
import type { Definition, DefinitionKind } from "../definition/definition.ts";
import type { Placement } from "../definition/types.ts";
import { here } from "../memory/thread-table.ts";
import { tracer } from "../observe/tracing.ts";
import { adoptName, claimName, releaseName } from "../registry/names.ts";
import { chooseThread, type Policy } from "../scheduler/placement.ts";
import { schedule } from "../scheduler/run-queue.ts";
import { role } from "../threads/role.ts";
import { Op } from "../transport/frame.ts";
import { post } from "../transport/peers.ts";
import { How, Signal } from "./ending.ts";
import { doom } from "./exit.ts";
import { addLink } from "./links.ts";
import { newPid } from "./pid.ts";
import { type Code, Phase, Process } from "./process.ts";
import { signalExit } from "./signals.ts";
import { checkRoom, count, processBeingBorn, processes } from "./table.ts";
import type { Terms } from "./terms.ts";
import type { MailboxLimit, Pid } from "./types.ts";
import { abandonAnswer, expectAnswer, onWatch, RemoteWatcher } from "./watch.ts";
import type { Watcher } from "./watcher.ts";

/** Everything about a start, already checked. */
export interface Start {
  code: Code;
  arg: unknown;
  kind: DefinitionKind;
  placement: Placement;
  policy: Policy;
  name?: string;
  /** A process on this thread, which may have ended. */
  link?: Pid;
  mailbox?: MailboxLimit;
  supervisor?: string;
  terms?: Terms;
  /** Told of the end. */
  watcher?: Watcher;
  /** Told of the result. */
  owner?: Watcher;
  /** The owner is told instead when the process has started. */
  acknowledges?: boolean;
}

/** The `detail` of a Spawn frame. Without code, it withdraws a pid whose start has failed. */
export interface Birth {
  code: Definition | undefined;
  kind: DefinitionKind;
  acknowledges?: boolean;
  name?: string;
  link?: Pid;
  mailbox?: MailboxLimit;
  supervisor?: string;
  terms?: Terms;
  watcher?: number;
}

/** Either starts the process, or throws and leaves nothing behind. */
export function startProcess(start: Start): Pid {
  checkRoom();
  if (tracer !== undefined) start.terms ??= { trace: tracer.capture() };
  const thread = chooseThread(start.code, start.placement, start.policy);
  const pid = newPid(thread);
  const parent = start.link === undefined ? undefined : processes.get(start.link);
  if (thread === here.id) startHere(pid, start);
  else startThere(thread, pid, start);
  if (parent !== undefined && parent.phase !== Phase.Dead) addLink(parent, pid);
  else if (start.link !== undefined) signalExit(pid, start.link, "noproc", Signal.ViaLink | Signal.Quiet);
  return pid;
}

function startHere(pid: Pid, start: Start): void {
  const { code, name, watcher, owner } = start;
  // The name comes first: copying may move buffers, and a start that is refused must not lose them.
  if (name !== undefined) claimName(name, pid);
  const process = new Process(code, start.kind, start.arg);
  try {
    if (!process.isPlain) process.value = copy(start.arg, rootOf(start));
  } catch (error) {
    if (name !== undefined) releaseName(name, pid);
    throw error;
  }
  process.knownPid = pid;
  processes.set(pid, process);
  count(here.slot, pid, start.kind, 1);
  if (watcher !== undefined) {
    watcher.target = pid;
    process.watchers = new Set([watcher]);
  }
  if (owner !== undefined) owner.target = pid;
  process.owner = owner;
  equip(process, start);
  schedule(process);
}

function startThere(thread: number, pid: Pid, start: Start): void {
  const { name, watcher, owner, kind } = start;
  const birth: Birth = { code: start.code as Definition, kind };
  if (name !== undefined) birth.name = name;
  if (start.link !== undefined) birth.link = start.link;
  if (start.mailbox !== undefined) birth.mailbox = start.mailbox;
  if (start.supervisor !== undefined) birth.supervisor = start.supervisor;
  if (start.terms !== undefined) birth.terms = packed(start.terms);
  if (start.acknowledges) birth.acknowledges = true;
  if (watcher !== undefined) birth.watcher = expectAnswer(watcher, pid);
  count(thread, pid, kind, 1);
  try {
    if (name !== undefined) claimName(name, pid);
    post(thread, Op.Spawn, pid, owner ? expectAnswer(owner, pid) : 0, birth, start.arg, rootOf(start));
  } catch (error) {
    if (name !== undefined) releaseName(name, pid);
    if (watcher !== undefined) abandonAnswer(watcher);
    if (owner !== undefined) abandonAnswer(owner);
    // Someone may have found the pid by its name, and a dedicated thread is waiting for its process.
    post(thread, Op.Spawn, pid, 0, { code: undefined, kind } satisfies Birth);
    throw error;
  }
}

export function onSpawn(from: number, pid: Pid, ownerId: number, birth: Birth, arg: unknown): void {
  const process = processBeingBorn(from, pid);
  process.kind = birth.kind;
  role.processArrived(process);
  if (birth.code === undefined) {
    withdraw(process);
    return;
  }
  process.code = birth.code;
  if (process.phase === Phase.Expected) {
    process.phase = Phase.Starting;
    process.value = arg;
  }
  if (birth.watcher !== undefined) onWatch(from, pid, birth.watcher);
  if (ownerId !== 0) process.owner = new RemoteWatcher(from, ownerId);
  equip(process, birth);
  schedule(process);
}

function neverBorn(): void {}

/** Ends an expected process that will never be born. */
export function withdraw(process: Process): void {
  process.code = neverBorn;
  if (process.isAlive) doom(process, How.Exited, "noproc", Signal.Quiet | Signal.AtRest);
  else schedule(process);
}

function equip(
  process: Process,
  { name, link, mailbox, supervisor, acknowledges, terms }: Start | Birth,
): void {
  // It may have been let begin before it was born.
  process.terms = process.terms === undefined ? terms : { ...terms, ...process.terms };
  process.acknowledges = acknowledges === true;
  process.parent = link;
  if (name !== undefined) adoptName(process, name);
  if (link !== undefined) addLink(process, link);
  if (mailbox !== undefined) process.mailbox.limit = { ...mailbox };
  if (supervisor !== undefined) process.supervisor = supervisor;
}

function packed(terms: Terms): Terms {
  return terms.trace === undefined ? terms : { ...terms, trace: tracer?.pack(terms.trace) };
}

function rootOf(start: Start): string {
  return start.kind === "task" ? "input" : "arg";
}
