/**
 * The process behind a server. It is a job of the run queue and not an async function, so a waiting server keeps no
 * promise or frame, and a message for a synchronous handler makes none.
 *
 * A caller is always in exactly one of three places, each of which answers it if the server ends: the
 * mailbox, a synchronous handler (during which nothing can finish the process), or the process's watchers.
 */

import { Ending } from "../base/ending.ts";
import { seededOrder } from "../base/simulator.ts";
import { type Exit, TIMEOUT } from "../base/types.ts";
import { copy, copyIfSmall, TOO_LARGE } from "../codec/copy.ts";
import { isAsyncFunction } from "../definition/definition.ts";
import { describe, failure } from "../errors/hornbeam-error.ts";
import { enterContexts, leaveContexts } from "../process/defined-contexts.ts";
import { exitNow, handOver, isUnwindError, makeUnwindError } from "../process/exit.ts";
import { acknowledge, isThenable, RUNS_ON } from "../process/launch.ts";
import type { Receiver } from "../process/mailbox.ts";
import { HandlerContext, type Process } from "../process/process.ts";
import { Request, Wrapped } from "../process/request.ts";
import { ProcessSelf } from "../process/self.ts";
import { isCrash, isExitSignal } from "../process/signals.ts";
import { addWatcher, removeWatcher } from "../process/watch.ts";
import type { Watcher } from "../process/watcher.ts";
import { log } from "../report/log.ts";
import { type Tracer, tracer } from "../report/tracing.ts";
import { callLimited, entryHasTime, isInEntry } from "../scheduler/compute-limit.ts";
import { currentScope, disposable, processContext, type Scope } from "../scheduler/context.ts";
import { notePause } from "../scheduler/cpu-time.ts";
import { type Job, resumeSoon, takeCredit } from "../scheduler/run-queue.ts";
import { publishComputeLimit, withinLimit } from "./compute-limit.ts";
import { Deferred, Refused } from "./reply.ts";
import { type AnySpec, IGNORE, type ServerSelf } from "./types.ts";

type Handler = (...args: never[]) => unknown;

/** Why a server is about to end. */
interface Stop {
  ending: Ending;
  reason: unknown;
}

/** Wakes a waiting loop, so that it sees that it has been told to stop. */
const NUDGE = new Request(undefined, undefined, undefined);

/** The specs of the library's own servers. A request that one cannot serve is its caller's mistake, and must not end it. */
export const librarySpecs: WeakSet<object> = new WeakSet();

class ServerHandle extends ProcessSelf {
  readonly #loop: Loop;

  constructor(process: Process, loop: Loop) {
    super(process);
    this.#loop = loop;
  }

  stop(reason: unknown = "normal"): void {
    this.#loop.requestStop(Ending.Exited, copy(reason, "reason"));
  }

  /** As in OTP, an exit from a handler still runs `terminate`, but gives no reply. */
  override exit(reason: unknown = "normal"): never {
    this.stop(reason);
    throw makeUnwindError(reason, this.pid);
  }

  override receive(): never {
    throw new TypeError(
      "A server has no self.receive: its messages go to its calls, casts and info handlers",
    );
  }
}

export function serve(spec: AnySpec, self: object, arg: unknown): unknown {
  new Loop(spec, ProcessSelf.processOf(self)).start(arg);
  return RUNS_ON;
}

class Loop implements Job, Receiver {
  readonly #spec: AnySpec;
  readonly #process: Process;
  readonly #self: ServerSelf;
  #state = undefined as never;
  /** The async context after `init`. Each message is served in it afresh, so no request finds another's stores. */
  #scope: Scope | undefined;
  #isInitialised = false;
  #waiting = false;
  /** The message that it has been resumed for. */
  #message: unknown;
  #stop: Stop | undefined;
  /** The reply of the handler that stopped the server, which waits for `terminate`. */
  #lastReply: { caller: Watcher; value: unknown } | undefined;

  readonly #computeLimit: number | undefined;
  /** A reply that is too large to copy under a compute limit, and is sent as soon as that entry is over. */
  #largeReply: { caller: Watcher; value: unknown } | undefined;

  constructor(spec: AnySpec, process: Process) {
    this.#computeLimit = spec.computeLimit === Infinity ? undefined : spec.computeLimit;
    if (this.#computeLimit !== undefined) publishComputeLimit(process, this.#computeLimit);
    this.#spec = spec;
    this.#process = process;
    this.#self = new ServerHandle(process, this) as unknown as ServerSelf;
  }

  requestStop(ending: Ending, reason: unknown): void {
    this.#stop ??= { ending, reason };
    if (this.#waiting && this.#process.isAlive) this.#process.mailbox.force(NUDGE);
  }

  async start(arg: unknown): Promise<void> {
    const process = this.#process;
    const spec = this.#spec;
    try {
      let state: unknown = this.#invoke(spec.init, spec, arg, this.#self);
      if (isThenable(state)) {
        notePause(process);
        state = await state;
      }
      // The start is not acknowledged, so the starter hears of this only once the process is gone and its name free.
      if (state === IGNORE && this.#stop === undefined) return exitNow(process, Ending.Returned, "ignored");
      if (this.#stop === undefined && process.isAlive) {
        this.#state = state as never;
        this.#isInitialised = true;
        acknowledge(process);
        notePause(process);
        if (spec.started !== undefined) await this.#invoke(spec.started, spec, this.#state, this.#self);
      }
      leaveContexts();
      this.#scope = currentScope();
    } catch (error) {
      return this.#crash(error);
    }
    this.#serveQueued();
  }

  receive(message: unknown): void {
    this.#message = message;
    resumeSoon(this);
  }

  run(): void {
    const message = this.#message;
    this.#message = undefined;
    this.#waiting = false;
    // A timer may have called `stop` since this was handed over. It stays unhandled, for a keyed server's successor.
    if (this.#stop !== undefined && this.#process.isAlive) this.#process.mailbox.unshift(message);
    else if (!this.#step(message)) return;
    this.#serveQueued();
  }

  /** Serves messages until it must wait or is to stop. */
  #serveQueued(): void {
    const process = this.#process;
    const { mailbox } = process;
    process.handlerContext = undefined;
    while (this.#stop === undefined && process.isAlive) {
      if (mailbox.size === 0 || !takeCredit()) {
        this.#wait();
        return;
      }
      if (!this.#step(mailbox.shift())) return;
      process.handlerContext = undefined;
    }
    this.#finish();
  }

  #wait(): void {
    const { mailbox } = this.#process;
    const { idleTimeout } = this.#spec;
    this.#waiting = true;
    seededOrder?.noteAccess();
    if (idleTimeout === undefined) mailbox.giveNextTo(this);
    else this.#after(mailbox.receive(undefined, idleTimeout), this.#runWith);
  }

  #runWith(message: unknown): void {
    this.#message = message;
    this.run();
  }

  /** True if the message is done with. Otherwise the server has crashed, or carries on when its handler has finished. */
  #step(message: unknown): boolean {
    try {
      const limit = this.#computeLimit;
      const pending = limit === undefined ? this.#serve(message) : this.#serveRun(message, limit);
      notePause(this.#process);
      if (!isThenable(pending)) return true;
      this.#after(pending, this.#serveQueued);
    } catch (error) {
      this.#crash(error);
    }
    return false;
  }

  /** In the server's own context. The current one may be a sender's, which a long wait would keep alive. */
  #after(pending: PromiseLike<unknown>, next: (value: unknown) => void): void {
    (this.#scope as Scope).runInAsyncScope(() =>
      Promise.resolve(pending).then(
        (value) => next.call(this, value),
        (error) => this.#crash(error),
      ),
    );
  }

  #crash(error: unknown): void {
    if (!this.#process.isAlive) exitNow(this.#process, Ending.Threw, error);
    else {
      if (!isExitOf(this.#stop, error)) this.#stop = { ending: Ending.Threw, reason: error };
      this.#finish();
    }
  }

  #finish(): void {
    const stop = this.#stop;
    if (stop === undefined || !this.#process.isAlive) return;
    // Stopping `init` at its compute limit can drop the async context, so it is entered again.
    const end = () => processContext.run(this.#process, () => this.#end(stop));
    disposable(this.#scope ?? currentScope()).runInAsyncScope(end);
  }

  #serve(message: unknown): unknown {
    return disposable(this.#scope as Scope).runInAsyncScope(this.#serveInScope, this, message);
  }

  #serveInScope(message: unknown): unknown {
    if (message instanceof Request && message.contexts !== undefined) enterContexts(message.contexts);
    return tracer === undefined ? this.#handle(message) : this.#traced(message, tracer);
  }

  /** Serves `first` and as many of the waiting messages as fit in one entry, since an entry costs far more than most. */
  #serveRun(first: unknown, limit: number): unknown {
    const process = this.#process;
    const { mailbox } = process;
    let [message, pending]: unknown[] = [first, undefined];
    const mayGoOn = () =>
      !isThenable(pending) &&
      this.#largeReply === undefined &&
      this.#stop === undefined &&
      process.isAlive &&
      mailbox.size > 0 &&
      entryHasTime();
    const serveAll = () => {
      for (pending = this.#serve(message); mayGoOn(); pending = this.#serve(message))
        message = mailbox.shift();
    };
    withinLimit(process, limit, serveAll, () => {
      if (message instanceof Request && message.caller !== undefined) addWatcher(process, message.caller);
    });
    if (this.#largeReply !== undefined) answer(this.#largeReply.caller, this.#largeReply.value);
    this.#largeReply = undefined;
    return pending;
  }

  #handle(message: unknown): unknown {
    return message instanceof Request ? this.#request(message) : this.#other(message);
  }

  /** The trace that started a server is for `init` and `started`, not for every message of its life. */
  #traced(message: unknown, active: Tracer): unknown {
    return active.within(message instanceof Request ? message.trace : undefined, () => this.#handle(message));
  }

  #invoke(
    handler: Handler,
    thisArg: object | undefined,
    first: unknown,
    second: unknown,
    third?: unknown,
  ): unknown {
    const limit = this.#computeLimit;
    if (limit === undefined) return this.#call(handler, thisArg, first, second, third);
    const limited = () => callLimited(() => this.#call(handler, thisArg, first, second, third));
    if (isInEntry()) return limited();
    let result: unknown;
    withinLimit(this.#process, limit, () => {
      result = limited();
    });
    return result;
  }

  /**
   * Notes which code is the handler, since a call to the server from there would wait for ever, whereas one from a timer
   * or socket that it made is fine. Only an async handler needs a context of its own for that.
   */
  #call(
    handler: Handler,
    thisArg: object | undefined,
    first: unknown,
    second: unknown,
    third: unknown,
  ): unknown {
    const process = this.#process;
    const run = handler as (...args: unknown[]) => unknown;
    if (isAsyncFunction(handler)) {
      process.handlerContext = new HandlerContext(process);
      // A message's scope is left anyway, and `run` would build a second context on the way out.
      if (this.#scope === undefined)
        return processContext.run(process.handlerContext, () => run.call(thisArg, first, second, third));
      processContext.enterWith(process.handlerContext);
      return run.call(thisArg, first, second, third);
    }
    process.handlerContext = process;
    const result = run.call(thisArg, first, second, third);
    process.handlerContext = undefined;
    return result;
  }

  #request({ name, arg, caller }: Request): unknown {
    if (this.#stop !== undefined || name === undefined) {
      this.#stop ??= { ending: Ending.Exited, reason: arg };
      return caller && addWatcher(this.#process, caller);
    }
    if (name === Wrapped.Message || name === Wrapped.Cast) return this.#unwrap(name, arg, caller);
    if (name === Wrapped.State) return caller && this.#answer(caller, this.#state);
    if (caller === undefined) return this.#dispatch("cast", this.#spec.casts, name, arg);
    let reply: unknown;
    try {
      reply = this.#dispatch("call", this.#spec.calls, name, arg);
    } catch (error) {
      if (librarySpecs.has(this.#spec) && !isUnwindError(error))
        return this.#reply(caller, new Refused(error));
      addWatcher(this.#process, caller);
      throw error;
    }
    if (!isThenable(reply)) return this.#reply(caller, reply);
    addWatcher(this.#process, caller);
    return Promise.resolve(reply).then((value) => this.#reclaim(caller) && this.#reply(caller, value));
  }

  /** The acknowledgement comes first. It says that the message was taken, so that it is not sent to another server. */
  #unwrap(name: string, arg: unknown, caller: Watcher | undefined): unknown {
    caller?.settle(Ending.Returned, undefined);
    if (name === Wrapped.Message) return this.#other(arg);
    const [castName, castArg] = arg as [string, unknown];
    return this.#dispatch("cast", this.#spec.casts, castName, castArg);
  }

  #dispatch(kind: string, handlers: AnySpec["calls"], name: string, arg: unknown): unknown {
    if (handlers !== undefined && Object.hasOwn(handlers, name))
      return this.#invoke(handlers[name], handlers, this.#state, arg, this.#self);
    const { pid, label } = this.#process;
    if (librarySpecs.has(this.#spec))
      return new Refused(
        failure("invalid_option", `${pid} is a ${label}, which does not take that request`, { pid }),
      );
    const known = Object.keys(handlers ?? {}).join(", ") || "none";
    throw new TypeError(`${describe(label)} has no ${kind} named ${describe(name)}; it has ${known}`);
  }

  #reply(caller: Watcher, value: unknown): void {
    if (value instanceof Deferred) {
      addWatcher(this.#process, caller);
      const { extras } = this.#process;
      extras.repliesOwed++;
      const settle = (reply: unknown) => {
        extras.repliesOwed--;
        if (this.#reclaim(caller)) answer(caller, reply);
      };
      value.reply.then(settle, (error) => settle(new Refused(error)));
    } else if (this.#stop === undefined) this.#answer(caller, value);
    else {
      addWatcher(this.#process, caller);
      this.#lastReply = { caller, value };
    }
  }

  #answer(caller: Watcher, value: unknown): void {
    // Copying a large reply could outlast the entry's timeout, and the stop would then strike the runtime.
    if (this.#computeLimit !== undefined && isInEntry() && copyIfSmall(value) === TOO_LARGE)
      this.#largeReply = { caller, value };
    else answer(caller, value);
  }

  /** False if the caller has given up, or has been told of this server's end. */
  #reclaim(caller: Watcher): boolean {
    return removeWatcher(this.#process, caller);
  }

  #other(message: unknown): unknown {
    const { pid, label, options } = this.#process;
    const parent = options?.link;
    if (this.#stop !== undefined) return undefined;
    if (message === TIMEOUT)
      return this.#spec.idle && this.#invoke(this.#spec.idle, this.#spec, this.#state, this.#self);
    const exit = message as Exit | null | undefined;
    const isFromParent = exit?.type === "EXIT" && parent !== undefined && exit.from === parent;
    if (isFromParent && (!this.#process.isBuiltIn || isExitSignal(exit))) {
      return this.requestStop(isCrash(exit) ? Ending.Threw : Ending.Exited, exit.reason);
    }
    if (this.#spec.info !== undefined)
      return this.#invoke(this.#spec.info, this.#spec, this.#state, message, this.#self);
    return log(
      "warn",
      { pid, label },
      `Server ${describe(label)} ${pid} got a message, but has no info handler`,
    );
  }

  async #end(stop: Stop): Promise<void> {
    let { ending, reason } = stop;
    try {
      this.#stop = undefined;
      const { terminate } = this.#spec;
      if (this.#isInitialised && terminate)
        await this.#invoke(terminate, this.#spec, this.#state, reason, this.#self);
    } catch (error) {
      if (!this.#process.isAlive) return exitNow(this.#process, Ending.Threw, error);
      ({ ending, reason } = isExitOf(this.#stop, error)
        ? this.#stop
        : { ending: Ending.Threw, reason: error });
    }
    const last = this.#lastReply;
    if (last !== undefined && this.#reclaim(last.caller)) answer(last.caller, last.value);
    exitNow(this.#process, ending, reason);
  }
}

function answer(caller: Watcher, value: unknown): void {
  if (value instanceof Refused) handOver(caller, Ending.Threw, value.error, false);
  else handOver(caller, Ending.Returned, value, false);
}

/** Whether `error` is only `self.exit` leaving the handler. */
function isExitOf(stop: Stop | undefined, error: unknown): stop is Stop {
  return stop !== undefined && isUnwindError(error);
}
