/** Starts a process on any thread, with its name, link and watchers in place before its code runs. */
import { copy } from "../codec/copy.ts";
import { type Definition, type DefinitionKind, definitionByKey } from "../definition/definition.ts";
import type { Placement } from "../definition/types.ts";
import { countStart, here } from "../memory/thread-table.ts";
import { tracer } from "../observe/tracing.ts";
import { adoptName, claimName, releaseName } from "../registry/names.ts";
import { startAway } from "../remote/departures.ts";
import { chooseSite, isRemote, type Site, threadAt } from "../remote/sites.ts";
import { chooseThread, type Policy } from "../scheduler/placement.ts";
import { scheduleBirth } from "../scheduler/run-queue.ts";
import { role } from "../threads/role.ts";
import { Op } from "../transport/frame.ts";
import { wake } from "../transport/liveness.ts";
import { postQuietly } from "../transport/peers.ts";
import { type Birth, birthOf, type Equipment, termsOf } from "./birth.ts";
import { How, Signal } from "./ending.ts";
import { doom } from "./exit.ts";
import { addLink } from "./links.ts";
import { newSerial, pidFor } from "./pid.ts";
import { type Code, Phase, Process } from "./process.ts";
import { signalExit } from "./signals.ts";
import { checkRoom, enlist, processBeingBorn, processes } from "./table.ts";
import type { Pid } from "./types.ts";
import { abandonAnswer, expectAnswer, onWatch, RemoteWatcher } from "./watch.ts";
import type { Watcher } from "./watcher.ts";

/** Everything about a start, already checked. */
export interface Start extends Equipment {
  code: Code;
  arg: unknown;
  kind: DefinitionKind;
  placement: Placement;
  policy: Policy;
  /** Where it is to go, if that has been decided. */
  site?: Site;
  /** Told of the end. */
  watcher?: Watcher;
  /** Told of the result. */
  owner?: Watcher;
}

/** Either starts the process, or throws and leaves nothing behind. */
export function startProcess(start: Start): Pid {
  checkRoom();
  if (tracer !== undefined) start.terms ??= { trace: tracer.capture() };
  const { code, placement } = start;
  const site = start.site ?? (isRemote(placement) ? chooseSite(code as Definition, placement) : undefined);
  const thread = site === undefined ? chooseThread(code, placement, start.policy) : threadAt(site);
  const pid = site?.node === undefined ? startOn(thread, start) : startAway(site.node, thread, start);
  if (start.link !== undefined) {
    const parent = processes.get(start.link);
    if (parent !== undefined && parent.phase !== Phase.Dead) addLink(parent, pid);
    else signalExit(pid, start.link, "noproc", Signal.ViaLink | Signal.Quiet);
  }
  return pid;
}

function startOn(thread: number, start: Start): Pid {
  const serial = newSerial();
  const pid = pidFor(thread, here.id, serial);
  if (thread === here.id) startHere(pid, serial, start);
  else startThere(thread, pid, serial, start);
  return pid;
}

function startHere(pid: Pid, serial: number, start: Start): void {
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
  enlist(process, serial);
  if (watcher !== undefined) {
    watcher.target = pid;
    process.watchers = new Set([watcher]);
  }
  if (owner !== undefined) owner.target = pid;
  process.owner = owner;
  process.terms = start.terms;
  equip(process, start);
  scheduleBirth(process);
}

function startThere(thread: number, pid: Pid, serial: number, start: Start): void {
  const { name, watcher, owner } = start;
  const { key } = start.code as Definition;
  const birth = birthOf(serial, start, watcher && expectAnswer(watcher, pid));
  try {
    if (name !== undefined) claimName(name, pid);
    postQuietly(thread, Op.Spawn, key, owner ? expectAnswer(owner, pid) : 0, birth, start.arg, rootOf(start));
  } catch (error) {
    if (name !== undefined) releaseName(name, pid);
    if (watcher !== undefined) abandonAnswer(watcher);
    if (owner !== undefined) abandonAnswer(owner);
    // Someone may have found the pid by its name, and a dedicated thread is waiting for its process.
    postQuietly(thread, Op.Spawn, key, 0, [serial, { withdrawn: true }] satisfies Birth, undefined, "arg");
    throw error;
  } finally {
    // The spawner counts it, so that its next placement already sees it; but only now, as it may be lost while copying.
    countStart(thread, start.kind === "task");
    wake(thread);
  }
}

export function onSpawn(from: number, key: string, ownerId: number, birth: Birth, arg: unknown): void {
  const [serial, unusual] = birth;
  const code = definitionByKey(key);
  const process = processBeingBorn(unusual?.creator ?? from, serial);
  process.kind = code.kind;
  role.processArrived(process);
  if (unusual?.withdrawn) {
    withdraw(process);
    return;
  }
  process.code = code;
  if (process.phase === Phase.Expected) {
    process.phase = Phase.Starting;
    process.value = arg;
  }
  // It may have been let begin before it was born.
  process.terms = process.terms === undefined ? termsOf(birth) : { ...termsOf(birth), ...process.terms };
  if (ownerId !== 0) process.owner = new RemoteWatcher(from, ownerId);
  if (unusual !== undefined) {
    if (unusual.watcher !== undefined) onWatch(from, process.pid, unusual.watcher);
    equip(process, unusual);
    if (unusual.refusal !== undefined) doom(process, How.Threw, unusual.refusal, Signal.AtRest);
  }
  scheduleBirth(process);
}

function neverBorn(): void {}

/** Ends an expected process that will never be born. */
export function withdraw(process: Process): void {
  process.code = neverBorn;
  if (process.isAlive) doom(process, How.Exited, "noproc", Signal.Quiet | Signal.AtRest);
  else scheduleBirth(process);
}

function equip(process: Process, { name, link, mailbox, supervisor, acknowledges }: Equipment): void {
  process.acknowledges = acknowledges === true;
  process.parent = link;
  process.supervisor = supervisor;
  if (name !== undefined) adoptName(process, name);
  if (link !== undefined) addLink(process, link);
  if (mailbox !== undefined) process.mailbox.limit = { ...mailbox };
}

export function rootOf(start: Start): string {
  return start.kind === "task" ? "input" : "arg";
}
