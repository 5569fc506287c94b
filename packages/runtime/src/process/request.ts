import type { Trace } from "../report/tracing.ts";
import type { ContextValues } from "./defined-contexts.ts";
import type { Watcher } from "./watcher.ts";

/** A message for a server: a call, a cast (which has no caller) or a stop (which has no name). */
export class Request {
  readonly name: string | undefined;
  readonly arg: unknown;
  /** Gets the reply. If the server ends with this still in its mailbox, it gets the reason instead. */
  readonly caller: Watcher | undefined;

  readonly trace: Trace | undefined;
  readonly contexts: ContextValues | undefined;

  constructor(
    name: string | undefined,
    arg: unknown,
    caller: Watcher | undefined,
    trace?: Trace,
    contexts?: ContextValues,
  ) {
    this.trace = trace;
    this.contexts = contexts;
    this.name = name;
    this.arg = arg;
    this.caller = caller;
  }
}

/** Names that no handler has. With the first two, a keyed server takes a plain message, or a cast, as a request that it acknowledges. The third is for `stateOf`. */
export const Wrapped = { Message: "\0message", Cast: "\0cast", State: "\0state" } as const;

/** The name under which the library casts to its own servers, so that no cast of a user's is taken for one of those. */
export function ownCastName(name: string): string {
  return `\0${name}`;
}

/** A request that was addressed to a key. If the server ends before it, it goes to the key's next server. */
export class KeyedRequest extends Request {}
