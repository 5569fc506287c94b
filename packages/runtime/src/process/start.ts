/** Starts a process on any thread or node, with its name, link and watchers in place before its code runs. */

import { Signal } from "../base/ending.ts";
import { seededOrder } from "../base/simulator.ts";
import type { Pid } from "../base/types.ts";
import { copy, holdsMoveOnly } from "../codec/copy.ts";
import { takeSnapshot } from "../codec/snapshot.ts";
import { transferWasCalled } from "../codec/transfer.ts";
import type { Definition, DefinitionKind } from "../definition/definition.ts";
import type { Placement } from "../definition/types.ts";
import { failure } from "../errors/hornbeam-error.ts";
import type { Claim } from "../memory/claims.ts";
import { foreignPid, gatewayThread, newClaim, newSerial, pidFor } from "../memory/pid.ts";
import { countStart, here, isTaskThread, threadIn } from "../memory/thread-table.ts";
import { keepChainTogether, noteSibling } from "../placement/chains.ts";
import { chooseSite, isRemote, type Site, threadAt } from "../placement/nodes.ts";
import {
  beginBinding,
  endBinding,
  isTaskThreadFree,
  leastBlockedTaskSlot,
} from "../placement/task-threads.ts";
import { chooseThread, type Policy } from "../placement/threads.ts";
import { claimName, releaseName } from "../registry/names.ts";
import { tracer } from "../report/tracing.ts";
import { isLimited, uninterrupted } from "../scheduler/compute-limit.ts";
import { scheduleStart } from "../scheduler/run-queue.ts";
import { Op } from "../transport/frame.ts";
import { wake } from "../transport/keep-alive.ts";
import { post, postQuietly } from "../transport/peers.ts";
import { addLink } from "./links.ts";
import { abandonOffer } from "./offer-receiver.ts";
import { offer } from "./offer-sender.ts";
import { copyableOptions, type ProcessOptions } from "./options.ts";
import { type Code, isPlainCode, Phase, Process } from "./process.ts";
import { signalExit } from "./signals.ts";
import { delayed } from "./simulated.ts";
import { type NodeSpawnDetail, prepare, type SpawnDetail } from "./spawn-frame.ts";
import { addToTable, checkRoom, processes } from "./table.ts";
import { abandonAnswer, addWatcher, answerId, isReachable, onWatch } from "./watch.ts";
import type { Watcher } from "./watcher.ts";

/** One start, with its arguments already checked. */
export interface Start {
  code: Code;
  arg: unknown;
  kind: DefinitionKind;
  placement: Placement;
  /** Default "near". */
  policy?: Policy;
  /** Where it is to go, if the caller has already chosen. */
  site?: Site;
  options?: ProcessOptions;
  /** Told when the process ends. */
  monitor?: Watcher;
  /** Given the result. It answers for reporting a crash. */
  resultWatcher?: Watcher;
}

/** Either starts the process, or throws and leaves nothing behind. */
export function startProcess(start: Start): Pid {
  if (isLimited) return uninterrupted(startProcess, start);
  checkRoom();
  if (tracer !== undefined) start.options = { trace: tracer.capture(), ...start.options };
  const { code, placement, options } = start;
  const site = start.site ?? (isRemote(placement) ? chooseSite(code as Definition, placement) : undefined);
  const node = site?.node;
  let thread = site === undefined ? chooseThread(code, placement, start.policy ?? "near") : threadAt(site);
  if (placement === "auto" && start.kind !== "task")
    thread = keepChainTogether(code, start.arg, start.policy ?? "near", thread);
  const isSentOnce = thread !== here.id && site === undefined && holdsMoveOnly(start.arg);
  if (isSentOnce && isTaskThread(thread)) thread = bindTaskThread(thread);
  const claim =
    site === undefined && !isSentOnce && mayBeOffered(start, thread)
      ? newClaim(thread, start.kind === "task", options?.suspended === true)
      : undefined;
  // The pid is made here wherever the process runs, so the caller never waits for it.
  const serial = claim?.serial ?? newSerial();
  const pid =
    node === undefined ? pidFor(claim?.home ?? thread, here.id, serial) : foreignPid(node, thread, serial);
  try {
    // The name comes first: copying the argument may move buffers, and a start that is refused must not lose them.
    if (options?.name !== undefined) claimName(options.name, pid);
    if (node !== undefined) sendToNode(pid, start);
    else if (claim !== undefined) sendOffer(thread, pid, claim, start);
    else if (thread !== here.id) sendToThread(thread, pid, serial, start);
    else createHere(pid, serial, start);
  } catch (error) {
    undo(pid, start);
    if (claim !== undefined) abandonOffer(claim, "noproc");
    else if (node === undefined && thread !== here.id) cancelOn(thread, serial, start);
    throw error;
  } finally {
    if (isTaskThread(thread)) endBinding();
  }
  if (options?.link !== undefined) linkParent(options.link, pid);
  if (placement === "auto" && start.kind !== "task") noteSibling(code, pid, thread);
  return pid;
}

/**
 * Whether the start is an offer, which another thread takes if `thread` is kept from beginning it. That is so for tasks,
 * and for a supervisor's children, since a supervisor can do nothing else until its child has started.
 */
function mayBeOffered({ kind, placement, options }: Start, thread: number): boolean {
  if (thread === here.id) return false;
  if (placement !== "auto" && placement !== "spread") return false;
  if (!isTaskThread(thread)) return options?.supervisor !== undefined && here.schedulers > 1;
  // An offer may be sent twice, so it would have to copy the buffers that the caller asked to move.
  return kind === "task" && !(transferWasCalled() && isTaskThreadFree(thread) && beginBinding(thread));
}

/** A task thread that will not retire before the start reaches it, since an input that was moved cannot be sent again. */
function bindTaskThread(preferred: number): number {
  let thread = preferred;
  while (!beginBinding(thread)) thread = threadIn(leastBlockedTaskSlot());
  return thread;
}

function createHere(pid: Pid, serial: number, start: Start): void {
  const { code, monitor, resultWatcher } = start;
  const arg = isPlainCode(code) ? start.arg : copy(start.arg, rootOf(start));
  const process = new Process(start.kind);
  process.knownPid = pid;
  addToTable(process, serial);
  if (resultWatcher !== undefined) resultWatcher.target = pid;
  if (seededOrder !== undefined) {
    if (monitor !== undefined) onWatch(here.id, pid, answerId(monitor, pid));
    prepare(process, code, arg, start.options, delayed(seededOrder, resultWatcher, pid));
    seededOrder.post(Op.Spawn, pid, 0, undefined, process);
    return;
  }
  if (monitor !== undefined) {
    monitor.target = pid;
    addWatcher(process, monitor);
  }
  prepare(process, code, arg, start.options, resultWatcher);
  scheduleStart(process);
}

function sendToThread(thread: number, pid: Pid, serial: number, start: Start): void {
  const detail: SpawnDetail = [serial, copyableOptions(start.options), answerId(start.monitor, pid)];
  const { key } = start.code as Definition;
  postQuietly(thread, Op.Spawn, key, answerId(start.resultWatcher, pid), detail, start.arg, rootOf(start));
  countAndWake(thread, start);
}

function sendOffer(thread: number, pid: Pid, claim: Claim, start: Start): void {
  offer(
    thread,
    {
      claim,
      code: start.code as Definition,
      arg: takeSnapshot(start.arg, rootOf(start)),
      options: copyableOptions(start.options),
      resultId: answerId(start.resultWatcher, pid),
      monitorId: answerId(start.monitor, pid),
    },
    start.resultWatcher,
  );
}

/** Its name stays on this node, where those who use the name are. The gateway frees it. */
function sendToNode(pid: Pid, start: Start): void {
  const gateway = gatewayThread();
  if (!isReachable(gateway))
    throw failure("noconnection", "The cluster's thread was lost", { reason: "noconnection" });
  const options = copyableOptions(start.options);
  const detail: NodeSpawnDetail = [start.code as Definition, options, answerId(start.monitor, pid)];
  post(gateway, Op.SpawnOnNode, pid, answerId(start.resultWatcher, pid), detail, start.arg, rootOf(start));
}

function undo(pid: Pid, { options, monitor, resultWatcher }: Start): void {
  if (options?.name !== undefined) releaseName(options.name, pid);
  if (monitor !== undefined) abandonAnswer(monitor);
  if (resultWatcher !== undefined) abandonAnswer(resultWatcher);
}

/**
 * Tells `thread` that a start has failed. Someone may already have found the pid by its name, and a dedicated thread
 * would wait for ever for its process.
 */
function cancelOn(thread: number, serial: number, start: Start): void {
  postQuietly(thread, Op.CancelSpawn, (start.code as Definition).key, 0, serial, undefined, "arg");
  countAndWake(thread, start);
}

/**
 * The starter counts the process, so that its next placement already sees it. It does so only once the frame is
 * published, since a starter that is lost while copying would leave the count too high for good.
 */
function countAndWake(thread: number, { kind }: Start): void {
  countStart(thread, kind === "task");
  wake(thread);
}

function linkParent(parent: Pid, child: Pid): void {
  const process = processes.get(parent);
  if (process !== undefined && process.phase !== Phase.Dead) addLink(process, child);
  else signalExit(child, parent, "noproc", Signal.ViaLink | Signal.Quiet);
}

/** What the argument is called in the error that says it cannot be copied. */
function rootOf({ kind }: Start): string {
  return kind === "task" ? "input" : "arg";
}
