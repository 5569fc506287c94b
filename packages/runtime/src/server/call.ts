import { Ending } from "../base/ending.ts";
import { seededOrder } from "../base/simulator.ts";
import type { Pid } from "../base/types.ts";
import { copy } from "../codec/copy.ts";
import { withoutStack } from "../codec/error-classes.ts";
import { address } from "../definition/arguments.ts";
import { addCallerFrames, rejectWithCallerFrames } from "../errors/caller-stack.ts";
import { describe, exitError, failure } from "../errors/hornbeam-error.ts";
import { abortSignal, checkArgument, checkOptions, duration, type Rules, text } from "../errors/options.ts";
import { homeOf } from "../memory/pid.ts";
import { here } from "../memory/thread-table.ts";
import { type ContextValues, captureContexts } from "../process/defined-contexts.ts";
import { keyedHooks } from "../process/hooks.ts";
import { describeAddress, isKeyedAddress, keyedHint } from "../process/keyed-address.ts";
import type { Process } from "../process/process.ts";
import { processOf } from "../process/process.ts";
import { ownCastName, Request, Wrapped } from "../process/request.ts";
import { findProcess, processes } from "../process/table.ts";
import {
  abandonAnswer,
  addWatcher,
  answerId,
  expectAnswer,
  isReachable,
  RemoteWatcher,
  removeWatcher,
} from "../process/watch.ts";
import { Watcher } from "../process/watcher.ts";
import { pidOf } from "../registry/names.ts";
import { clusterNameHint } from "../registry/nodes.ts";
import { log } from "../report/log.ts";
import { type Trace, tracer } from "../report/tracing.ts";
import { capture, captured } from "../scheduler/capture.ts";
import { isLimited, uninterrupted } from "../scheduler/compute-limit.ts";
import { processContext } from "../scheduler/context.ts";
import { notePause, noteSend } from "../scheduler/cpu-time.ts";
import { onAbort } from "../timers/abort.ts";
import { Timeout } from "../timers/timeout.ts";
import { Op } from "../transport/frame.ts";
import { post } from "../transport/peers.ts";
import type { Args, Protocol, Reply, ServerAddress, WaitOptions } from "./types.ts";

export const WAIT_OPTIONS: Rules = { timeout: duration, signal: abortSignal };

const DEFAULT_TIMEOUT = 5000;

const causedByCrash = new WeakSet<object>();

/** Whether a call failed with `error` because its server crashed, which that server has then reported. */
export function isCausedByServerCrash(error: unknown): boolean {
  return causedByCrash.has(error as object);
}

/**
 * Asks a server and gives its reply. Rejects with `timeout` (after 5000 ms by default), `noproc`,
 * `calling_self`, `mailbox_full`, or `exit` if the server ends first.
 */
export function call<P extends Protocol, K extends keyof P["calls"]>(
  server: ServerAddress<P>,
  name: K,
  ...rest: Args<P["calls"][K], [options?: WaitOptions]>
): Promise<Reply<P["calls"][K]>>;
export function call(server: string, name: string, arg?: unknown, options?: WaitOptions): Promise<unknown> {
  try {
    checkArgument("call", "server", server, address);
    checkArgument("call", "name", name, text);
    checkOptions("call", options, WAIT_OPTIONS);
    return ask(
      server,
      name,
      arg,
      options?.timeout ?? DEFAULT_TIMEOUT,
      options?.signal,
      false,
      captureContexts(),
    );
  } catch (error) {
    return Promise.reject(error);
  }
}

/** Tells a server something, without waiting. It succeeds even if there is no such server. */
export function cast<P extends Protocol, K extends keyof P["casts"]>(
  server: ServerAddress<P>,
  name: K,
  ...rest: Args<P["casts"][K], []>
): void;
export function cast(server: string, name: string, arg?: unknown): void {
  checkArgument("cast", "server", server, address);
  checkArgument("cast", "name", name, text);
  if (isKeyedAddress(server)) castByKey(server, name, arg);
  else submit(addressee(server), name, arg, undefined, false, captureContexts());
}

function castByKey(address: string, name: string, arg: unknown): void {
  if (isLimited) uninterrupted(castByKey, address, name, arg);
  else if (!submitByKey(address, name, arg, undefined, captureContexts()))
    log(
      "warn",
      {},
      `The cast ${describe(name)} to ${describeAddress(address)} was dropped${keyedHint(address)}`,
    );
}

function submitByKey(
  address: string,
  name: string | undefined,
  arg: unknown,
  caller: Caller | undefined,
  contexts: ContextValues | undefined,
): boolean {
  noteSend();
  return keyedHooks?.submit(address, name, arg, caller, tracer?.capture(), contexts) === true;
}

/**
 * A call, or with no name a stop. May throw instead of rejecting. With `byReference` the argument is
 * copied only if it must cross threads, so that child specs can hold closures.
 */
export function ask(
  server: string,
  name: string | undefined,
  arg: unknown,
  timeout: number,
  signal: AbortSignal | undefined,
  byReference: boolean,
  contexts?: ContextValues,
): Promise<unknown> {
  if (isLimited) return uninterrupted(ask, server, name, arg, timeout, signal, byReference, contexts);
  signal?.throwIfAborted();
  const isKeyed = isKeyedAddress(server);
  const pid = isKeyed ? undefined : addressee(server);
  const caller = new Caller(server, name);
  const { context } = caller;
  // A timer that the server set may call it; only a handler would be waiting for itself.
  const own = processOf(context);
  if (own !== undefined && own.handlerContext === context) {
    if (isKeyed ? keyedHooks?.serverAt(server) === own : own.pid === pid) {
      throw failure("calling_self", `${caller.title} came from its own handler, which would wait for ever`, {
        pid: own.pid,
      });
    }
  }
  if (!isKeyed) submit(pid, name, arg, caller, byReference, contexts);
  else if (!submitByKey(server, name, arg, caller, contexts)) caller.settle(Ending.Exited, "noproc");
  caller.limit(timeout, signal);
  if (own !== undefined) notePause(own);
  return caller.promise;
}

/** A cast with no argument, to one of the library's own servers. */
export function castByReference(server: Pid, name: string): void {
  submit(server, ownCastName(name), undefined, undefined, true, undefined);
}

/** A cast from one of the library's own servers to itself: by reference, and past any mailbox limit. */
export function castToSelf(server: Pid, name: string, arg: unknown): void {
  const process = processes.get(server);
  if (process?.isAlive) process.mailbox.force(new Request(ownCastName(name), arg, undefined));
}

function addressee(server: string): Pid | undefined {
  return processes.has(server) ? (server as Pid) : pidOf(server);
}

function submit(
  pid: Pid | undefined,
  name: string | undefined,
  arg: unknown,
  caller: Caller | undefined,
  byReference: boolean,
  contexts: ContextValues | undefined,
): void {
  if (isLimited) {
    uninterrupted(submit, pid, name, arg, caller, byReference, contexts);
    return;
  }
  noteSend();
  const trace = tracer?.capture();
  if (seededOrder !== undefined && pid !== undefined && homeOf(pid) === here.id) {
    const own = byReference ? arg : copy(arg, "arg");
    seededOrder.post(Op.Request, pid, answerId(caller, pid), requestDetail(name, trace, contexts), own);
    return;
  }
  const local = pid && processes.get(pid);
  if (local || pid === undefined || !isReachable(homeOf(pid))) {
    if (caller !== undefined && pid !== undefined) caller.target = pid;
    accept(
      local || (pid && findProcess(pid)),
      new Request(name, byReference ? arg : copy(arg, "arg"), caller, trace, contexts),
    );
    return;
  }
  postRequest(homeOf(pid), Op.Request, pid, pid, requestDetail(name, trace, contexts), arg, caller);
}

export function requestDetail(
  name: string | undefined,
  trace: Trace | undefined,
  contexts: ContextValues | undefined,
): RequestDetail {
  if (trace === undefined && contexts === undefined) return name;
  return { name, trace: trace && tracer?.pack(trace), contexts };
}

/** If the thread of `pid` is lost, `caller` is told. */
export function postRequest(
  thread: number,
  op: number,
  target: string,
  pid: Pid,
  detail: RequestDetail,
  arg: unknown,
  caller: Watcher | undefined,
): void {
  try {
    post(thread, op, target, caller ? expectAnswer(caller, pid) : 0, detail, arg, "arg");
  } catch (error) {
    if (caller !== undefined) abandonAnswer(caller);
    throw error;
  }
}

/** The `detail` of a Request frame. */
export type RequestDetail =
  string | undefined | { name: string | undefined; trace: Trace | undefined; contexts?: ContextValues };

export function onRequest(from: number, pid: Pid, id: number, detail: RequestDetail, arg: unknown): void {
  accept(findProcess(pid), requestFrom(Request, from, id, detail, arg));
}

export function requestFrom(
  kind: typeof Request,
  from: number,
  id: number,
  detail: RequestDetail,
  arg: unknown,
): Request {
  const caller = id === 0 ? undefined : new RemoteWatcher(from, id);
  return typeof detail === "object"
    ? new kind(detail.name, arg, caller, detail.trace, detail.contexts)
    : new kind(detail, arg, caller);
}

function accept(server: Process | undefined, request: Request): void {
  const { caller, name } = request;
  if (server === undefined) caller?.settle(Ending.Exited, "noproc");
  else if (!server.isAlive) caller && addWatcher(server, caller);
  else if (server.kind !== "server" && server.code !== undefined) refuseAsNoServer(server, caller);
  // Casts to a built-in server come only from the library, and skip the mailbox limit, since an overflow would kill the
  // server.
  else if (caller === undefined && !server.isBuiltIn) server.mailbox.put(request);
  else if (caller === undefined || name === undefined || server.mailbox.hasRoom())
    server.mailbox.force(request);
  else {
    const { pid, label } = server;
    caller.settle(
      Ending.Threw,
      failure("mailbox_full", `The mailbox of ${describe(label)} is full`, { pid }),
    );
  }
}

function refuseAsNoServer({ pid, label }: Process, caller: Watcher | undefined): void {
  const message = `Process ${describe(label)} ${pid} is not a server, so it takes no calls or casts; use send`;
  if (caller === undefined) log("warn", { pid, label }, message);
  else caller.settle(Ending.Threw, failure("invalid_option", message, { pid }));
}

/** The waiting end of a request. */
class Caller extends Watcher {
  readonly promise = new Promise(capture);
  readonly context = processContext.getStore();
  readonly #resolve = captured.resolve;
  readonly #reject = captured.reject;
  readonly #server: string;
  readonly #name: string | undefined;
  #settled = false;
  /** False until the request has been made, so while the caller is still on the stack. */
  #isWaiting = false;
  #timer: Timeout | undefined;
  #stopListening: (() => void) | undefined;

  constructor(server: string, name: string | undefined) {
    super();
    this.#server = server;
    this.#name = name;
  }

  /** Unknown for a key, since only the key's own thread knows its server. */
  get #pid(): Pid | undefined {
    return isKeyedAddress(this.#server) ? undefined : this.target;
  }

  get title(): string {
    const name = this.#name === Wrapped.State ? "stateOf" : this.#name;
    const request = name === undefined ? "The stop" : `The call ${describe(name)}`;
    return `${request} to ${describeAddress(this.#server)}`;
  }

  override get awaits(): string | undefined {
    return this.#settled ? undefined : `the answer to t${this.title.slice(1)}`;
  }

  override get answerName(): string {
    return "reply";
  }

  limit(timeout: number, signal: AbortSignal | undefined): void {
    if (this.#settled) return;
    this.#isWaiting = true;
    if (signal !== undefined) this.#stopListening = onAbort(signal, () => this.#abort(signal.reason));
    if (timeout === Infinity) return;
    this.#timer = new Timeout(() => {
      this.#giveUp();
      const message = `${this.title} had no answer within ${timeout} ms`;
      this.#fail(withoutStack(() => failure("timeout", message, { pid: this.#pid })));
    }).set(timeout);
  }

  settle(ending: Ending, value: unknown): void {
    // A request that was given up is still in the mailbox, and is settled from there.
    if (this.#settled) return;
    this.#release();
    if (ending === Ending.Returned) this.#resolve(value);
    else this.#fail(ending === Ending.Threw ? value : withoutStack(() => this.#errorForExit(value)));
  }

  #errorForExit(reason: unknown): Error {
    if (reason !== "noproc") {
      const error = exitError(`${this.title} failed, as the server`, reason, this.#pid);
      if (reason instanceof Error) causedByCrash.add(error);
      return error;
    }
    return failure(
      "noproc",
      `${this.title} found no such process${(isKeyedAddress(this.#server) ? keyedHint : clusterNameHint)(this.#server)}`,
      {
        reason,
      },
    );
  }

  #abort(reason: unknown): void {
    this.#giveUp();
    processContext.run(this.context, this.#reject, reason);
  }

  /** Stops waiting. The server still handles the request, and its reply is dropped. */
  #giveUp(): void {
    this.#release();
    if (this.id !== 0) abandonAnswer(this);
    else removeWatcher(processes.get(this.target), this);
  }

  #release(): void {
    this.#settled = true;
    this.#timer?.cancel();
    this.#stopListening?.();
  }

  /** If nobody handles it, the rejection is the caller's stray error, not the server's. */
  #fail(error: unknown): void {
    if (this.#isWaiting) processContext.run(this.context, rejectWithCallerFrames, this.#resolve, error);
    else this.#reject(addCallerFrames(error));
  }
}
