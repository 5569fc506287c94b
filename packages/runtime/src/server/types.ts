import type { FoundPid, Pid, Self, ServerAddress } from "../base/types.ts";

export type { ServerAddress, ServerPid } from "../base/types.ts";

declare const brand: unique symbol;

/** Returned from `init`: the server does not start, and that is no failure. */
export const IGNORE: unique symbol = Symbol.for("hornbeam.IGNORE");

/** A server's view of itself. Its messages go to its handlers, so it has no `receive`. */
export interface ServerSelf extends Omit<Self, "receive"> {
  /** Once this handler ends: `terminate`, then its reply, then the exit. The reason defaults to "normal". */
  stop(reason?: unknown): void;
}

/** A reply that is still to come; made by `replyLater`. */
export interface Later<T> {
  readonly [brand]: ["later", T];
}

/** The `self` of a handler inside its spec. */
export interface OwnSelf<Own extends Pid<unknown>> extends ServerSelf {
  /** This server's address. */
  readonly pid: Own;
}

type Handlers<S, Own extends Pid<unknown>> = Record<
  string,
  (state: S, arg: never, self: OwnSelf<Own>) => unknown
>;

/** Stands for a handler whose type is still being inferred. */
type Unchecked = ((...args: unknown[]) => never) & { readonly [brand]: "unchecked" };

/**
 * The type of `self.pid` inside a spec. TypeScript has the handlers' names there before it has their types, so `call` and
 * `cast` check the name, but not the argument.
 */
export type OwnPid<CallName extends string, CastName extends string> = FoundPid<
  Protocol<Record<CallName, Unchecked>, Record<CastName, Unchecked>>
>;

/** Has a spec's handlers give their names. */
export interface HandlerNames<CallName extends string, CastName extends string> {
  calls?: Record<CallName, unknown>;
  casts?: Record<CastName, unknown>;
}

/** A server's behaviour. One handler runs at a time, async ones included, and changes the state in place. */
export interface ServerSpec<
  A,
  S extends object | void,
  Calls,
  Casts,
  Own extends Pid<unknown> = Pid<unknown>,
> {
  /** Makes the state. The start waits for it. */
  init(arg: A, self: OwnSelf<Own>): S | typeof IGNORE | PromiseLike<S | typeof IGNORE>;
  /** After the start is acknowledged, before the first message. */
  started?(state: S, self: OwnSelf<Own>): unknown;
  /** What `call` can ask for. What a handler returns is the reply. */
  calls?: Calls & Handlers<S, Own>;
  /** What `cast` can ask for. */
  casts?: Casts & Handlers<S, Own>;
  /** Takes every other message. */
  info?(state: S, message: unknown, self: OwnSelf<Own>): unknown;
  /** Runs when no message has come for `idleTimeout`. */
  idle?(state: S, self: OwnSelf<Own>): unknown;
  /** Milliseconds; it starts again after each message, and after `idle`. */
  idleTimeout?: number;
  /** Runs on a stop, a handler's crash, or the parent's exit if exits are trapped. Never on a kill. */
  terminate?(state: S, reason: unknown, self: OwnSelf<Own>): unknown;
  /** A handler that computes this long without a pause is stopped, and its server crashes with code "compute_limit". */
  computeLimit?: number;
}

/** The handlers of a server, which type its calls and casts. */
export interface Protocol<Calls = unknown, Casts = unknown> {
  calls: Calls;
  casts: Casts;
}

/** A server that any thread can load; made by `defineServer`. */
export interface ServerDefinition<A, P> {
  readonly [brand]: ["server", (arg: A) => P];
}

/** Types a name: `const COUNTER: AddressOf<typeof Counter> = "counter"`. */
export type AddressOf<D> = D extends ServerDefinition<never, infer P> ? ServerAddress<P> : never;

/** How long to wait for an answer. Giving up does not cancel the request. */
export interface WaitOptions {
  /** Rejects with the code `timeout`. */
  timeout?: number;
  /** Rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** What follows the handler's name in a call or cast. */
export type Args<F, Rest extends unknown[]> = F extends Unchecked
  ? [arg?: unknown, ...Rest]
  : F extends (state: never) => unknown
    ? [arg?: undefined, ...Rest]
    : F extends (state: never, arg: infer A, self: never) => unknown
      ? [arg: A, ...Rest]
      : never;

/** What a call to this handler gives. */
export type Reply<F> = F extends Unchecked
  ? unknown
  : F extends (...args: never[]) => infer R
    ? Awaited<R> extends infer V
      ? V extends Later<infer T>
        ? T
        : V
      : never
    : never;

type Handler = (state: unknown, arg: unknown, self: ServerSelf) => unknown;

/** Any spec, as the runtime sees it. */
export type AnySpec = Omit<ServerSpec<unknown, never, unknown, unknown>, "calls" | "casts"> & {
  calls?: Record<string, Handler>;
  casts?: Record<string, Handler>;
};
