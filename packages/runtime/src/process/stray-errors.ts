/**
 * A throwing timer, a floating rejection or an `error` event with no listener ends the process that made
 * the timer, promise or emitter, and no other.
 *
 * This guards `process.emit` instead of adding listeners. A listener would switch off Node's usual crash
 * for errors that belong to no process, and other listeners (a test runner's, say) would still see the errors that do
 * belong to one. Other libraries replace `process.emit` too, and some later put back the one that they first saw. So it
 * is made an accessor, which guards whatever it is given.
 */

import { Ending } from "../base/ending.ts";
import { HOST, here } from "../memory/thread-table.ts";
import { reportStray } from "../report/log.ts";
import { inRootContext, processContext } from "../scheduler/context.ts";
import { isUnwindError, scheduleExit } from "./exit.ts";
import { HandlerContext, processOf } from "./process.ts";
import { ProcessSelf } from "./self.ts";

type Emit = (...args: unknown[]) => boolean;

const guards = new WeakSet<Emit>();
let guardedEmit: Emit | undefined;

/** Stays in place after `shutdown`, since what a dead process left running can still throw. */
export function containStrayErrors(): void {
  if (guardedEmit === undefined) process.prependListener("uncaughtExceptionMonitor", beforeUncaught);
  guardEmit();
}

/** Call it again at will: a library that uses `defineProperty` or `delete` removes the accessor. */
function guardEmit(): void {
  setEmit(process.emit as Emit);
  Reflect.defineProperty(process, "emit", {
    configurable: true,
    enumerable: true,
    get: () => guardedEmit,
    set(this: object, emit: Emit) {
      if (this === process) setEmit(emit);
      else
        Object.defineProperty(this, "emit", {
          configurable: true,
          enumerable: true,
          writable: true,
          value: emit,
        });
    },
  });
}

function setEmit(emit: Emit): void {
  // A proxy, since libraries mark their own wrappers with properties, and look for those later.
  guardedEmit = guards.has(emit) ? emit : new Proxy(emit, { apply: emitUnlessContained });
  guards.add(guardedEmit);
}

function emitUnlessContained(emit: Emit, thisArg: unknown, args: unknown[]): boolean {
  const [event, error] = args;
  const isError = event === "uncaughtException" || event === "unhandledRejection";
  return (isError && contain(error)) || Reflect.apply(emit, thisArg, args);
}

/** Node tells its monitors of an uncaught error first, which is the last chance to be in its way. */
function beforeUncaught(error: unknown): void {
  guardEmit();
  // With a capture callback, as `node:domain` and the REPL set, Node calls that instead of `process.emit`.
  if (process.hasUncaughtExceptionCaptureCallback()) contain(error);
}

function contain(error: unknown): boolean {
  if (isUnwindError(error)) return true;
  const context = processContext.getStore();
  if (context instanceof HandlerContext && context.onStrayError !== undefined) {
    const { onStrayError } = context;
    inRootContext(() => onStrayError(error));
    return true;
  }
  const current = processOf(context);
  const source = current?.isAlive || !current?.options?.isMain ? current : undefined;
  if (source === undefined && here.id <= HOST) return false;
  inRootContext(() =>
    source?.isAlive ? scheduleExit(source, Ending.Threw, error, 0) : reportStray(source, error),
  );
  return true;
}

/** Runs a function and gives its result, or undefined if it throws. */
export type Isolated = <A extends unknown[], R>(work: (...args: A) => R, ...args: A) => R | undefined;

/** For a part of a process's work, such as a request. What it throws, now or later, goes to `onError`, which must not throw. */
export function isolate(self: object, onError: (error: unknown) => void): Isolated {
  const context = new HandlerContext(ProcessSelf.processOf(self), onError);
  return (work, ...args) => {
    try {
      return processContext.run(context, work, ...args);
    } catch (error) {
      if (!isUnwindError(error)) onError(error);
      return undefined;
    }
  };
}
