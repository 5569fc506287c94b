import { invalid } from "../errors/options.ts";
import { isThenable } from "../process/launch.ts";
import type { Later } from "./types.ts";

export class Deferred {
  readonly reply: Promise<unknown>;

  constructor(reply: PromiseLike<unknown>) {
    this.reply = Promise.resolve(reply);
    // It may reject before an async handler has returned it, which must not count as a stray error.
    this.reply.catch(() => {});
  }
}

/** Returned from a call handler: the caller gets what the promise gives or rejects with, and other messages are served meanwhile. */
export function replyLater<T>(reply: PromiseLike<T>): Later<T> {
  if (!isThenable(reply)) throw invalid("replyLater", "reply", "a promise", reply);
  return new Deferred(reply) as never;
}

/** Returned from a call handler of the library's own: the call rejects with `error`, in its turn, and the server lives. */
export class Refused {
  readonly error: unknown;

  constructor(error: unknown) {
    this.error = error;
  }
}
