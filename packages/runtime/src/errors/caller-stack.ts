/**
 * Puts the code that waited for a call or a task into the stack of the error that it gets. Nothing is captured until
 * there is an error, so the calls that succeed pay nothing.
 */

import { HornbeamError } from "./hornbeam-error.ts";

/** The runtime's own frames come first, and must not use up the user's limit. */
const OWN_FRAMES = 8;

const settled = Promise.resolve();

/** Appends the frames of the current stack. Errors of the user's own are left as they are. */
export function addCallerFrames(error: unknown): unknown {
  if (!(error instanceof HornbeamError) || typeof error.stack !== "string") return error;
  const { stackTraceLimit } = Error;
  const current = { stack: "" };
  Reflect.set(Error, "stackTraceLimit", stackTraceLimit && stackTraceLimit + OWN_FRAMES);
  Error.captureStackTrace(current, addCallerFrames);
  Reflect.set(Error, "stackTraceLimit", stackTraceLimit);
  Reflect.set(error, "stack", error.stack + String(current.stack).replace(/^.*/, ""));
  return error;
}

/**
 * Rejects the promise that `resolve` belongs to. Inside a `then` handler, V8 lists the async functions that await its
 * result. So the promise is made to follow such a handler, which runs a step later, once it is being followed.
 */
export function rejectWithCallerFrames(resolve: (value: Promise<never>) => void, error: unknown): void {
  resolve(
    settled.then().then(() => {
      throw addCallerFrames(error);
    }),
  );
}
