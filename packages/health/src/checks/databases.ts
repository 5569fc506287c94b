/** Checks over the user's own clients. Each has at most one run outstanding, and one that times out takes no further step. */
import { randomUUID } from "node:crypto";
import { rules } from "../../../runtime/src/internal.ts";
import { messageOf } from "../monitor/messages.ts";
import { isResponse } from "../monitor/result.ts";
import { verdict } from "../status.ts";
import type { CheckFn } from "../types.ts";
import {
  answerOf,
  checkClient,
  clientCheck,
  field,
  hasMethods,
  promiseFormOf,
  withCallback,
} from "./clients.ts";
import { settlesWithin } from "./one-at-a-time.ts";

/** Test values expire by themselves, so a run that is cut short leaves nothing for long. */
const EXPIRY_SECONDS = 10;
const KEY = "hornbeam-health";
/** A Redis that is up may refuse a read: another node has the key, the user may not, it is a sentinel, or the client subscribes. */
const REFUSED_WHILE_UP = /^(MOVED|ASK|NOPERM|ERR (unknown|Can't execute))\b|subscri|pubsub/i;

async function roundTrip(
  store: (key: string, value: string) => unknown,
  fetch: (key: string) => unknown,
  signal: AbortSignal,
): Promise<unknown> {
  const value = randomUUID();
  const key = `${KEY}:${value}`;
  await store(key, value);
  signal.throwIfAborted();
  return String(await fetch(key)) === value || verdict("outage", "It did not give back what it was given");
}

async function pingOf(client: object): Promise<unknown> {
  const answer = await answerOf(client, "ping");
  if (answer instanceof Error) throw answer;
  return isResponse(answer) ? answer : answer !== false;
}

/** Passes if `client.ping()` gives anything but false, an error or a `Response` that is not ok. It may take a callback. */
export function ping(client: { ping(): unknown } | { ping(callback: never): unknown }): CheckFn {
  checkClient("checks.ping", client, "ping");
  const asked = promiseFormOf(client);
  return clientCheck(client, "ping", () => pingOf(asked));
}

/** The part of an ioredis or node-redis client that is needed. */
export interface RedisClient {
  /** For the default check. */
  ping(): PromiseLike<unknown>;
  /** For `write`. */
  set(key: string, value: string): PromiseLike<unknown>;
  /** For both. */
  get(key: string): PromiseLike<unknown>;
  /** For `write`. */
  expire(key: string, seconds: number): PromiseLike<unknown>;
}

/** Passes if Redis answers a ping and serves a read or, with `write`, gives back a value that it was just given. */
export function redis(client: RedisClient, options: { write?: boolean } = {}): CheckFn {
  checkClient("checks.redis", client, "ping", "set", "get", "expire");
  rules.checkOptions("checks.redis", options, { write: rules.boolean });
  /** node-redis drops a command that is still unsent when its signal aborts. */
  const until = (signal: AbortSignal): object =>
    hasMethods(client, "withAbortSignal")
      ? (client as unknown as { withAbortSignal(signal: AbortSignal): object }).withAbortSignal(signal)
      : client;
  let mayRead = true;

  async function read(signal: AbortSignal): Promise<unknown> {
    const asked = until(signal);
    if ((await pingOf(asked)) === false) return false;
    signal.throwIfAborted();
    try {
      // A node answers pings while its cluster is down.
      if (mayRead) await answerOf(asked, "get", KEY);
    } catch (error) {
      if (!REFUSED_WHILE_UP.test(messageOf(error))) throw error;
      // Each denial is written to the server's security log.
      mayRead = !messageOf(error).startsWith("NOPERM");
    }
    return true;
  }

  function write(signal: AbortSignal): Promise<unknown> {
    const store = async (key: string, value: string) => {
      // The expiry is never dropped, or a value that was sent would stay for ever.
      const steps = [answerOf(client, "set", key, value), answerOf(client, "expire", key, EXPIRY_SECONDS)];
      await Promise.allSettled(steps);
      await Promise.all(steps);
    };
    return roundTrip(store, (key) => answerOf(until(signal), "get", key), signal);
  }

  return options.write ? clientCheck(client, "write", write) : clientCheck(client, "read", read);
}

/** The part of a memjs client that is needed. */
export interface MemcachedClient {
  /** Stores the test value. */
  set(key: string, value: string, options: { expires: number }): PromiseLike<unknown>;
  /** Reads it back. */
  get(key: string): PromiseLike<{ value: unknown }>;
}

/** The same for the `memcached` package. */
interface CallbackMemcachedClient {
  set(key: string, value: string, lifetime: number, callback: (error: unknown) => void): void;
  get(key: string, callback: (error: unknown, value: unknown) => void): void;
}

/** Passes if memcached gives back a value that it was just given. For the `memjs` and `memcached` packages. */
export function memcached(client: MemcachedClient | CallbackMemcachedClient): CheckFn {
  checkClient("checks.memcached", client, "set", "get");
  const { set, get } = client as unknown as Record<string, (...args: unknown[]) => unknown>;
  // The `memcached` package lists its servers as strings, and memjs as objects.
  const [store, fetch] =
    typeof field(client, "servers", "0") === "string"
      ? [
          (key: string, value: string) => withCallback(client, set, [key, value, EXPIRY_SECONDS]),
          (key: string) => withCallback(client, get, [key]),
        ]
      : [
          (key: string, value: string) => answerOf(client, "set", key, value, { expires: EXPIRY_SECONDS }),
          (key: string) => answerOf(client, "get", key).then((found) => field(found, "value") ?? found),
        ];
  return clientCheck(client, "round trip", async (signal) => {
    const trip = roundTrip(store, fetch, signal);
    const patience = memjsPatience(client);
    if (Number.isNaN(patience) || (await settlesWithin(trip, patience))) return trip;
    return verdict("outage", "The client lost the request");
  });
}

/**
 * The milliseconds after which memjs has given up on two requests, or NaN for another client. It never answers one
 * whose connection the server closes, which would keep every later run waiting.
 */
function memjsPatience(client: object): number {
  const option = (name: string) => Number(field(client, "options", name));
  const timeouts =
    Number(field(client, "servers", "0", "options", "timeout")) +
    Number(field(client, "servers", "0", "options", "conntimeout"));
  const servers = option("failover") ? Number(field(client, "servers", "length")) : 1;
  return 2 * 1000 * (timeouts + option("retry_delay")) * Math.max(1, option("retries")) * servers;
}

/** What a `MongoClient` has besides `db`. */
interface MongoConnection {
  connect(): Promise<unknown>;
  topology?: { isDestroyed?(): boolean };
  s?: { hasBeenClosed?: boolean };
}

/** Passes if MongoDB answers a ping. Takes a `MongoClient`, connected or not. */
export function mongo(client: {
  db(name: string): { command(command: { ping: 1 }): PromiseLike<unknown> };
}): CheckFn {
  checkClient("checks.mongo", client, "db");
  return clientCheck(client, "mongo", async (signal) => {
    if (hasMethods(client, "connect")) await connectMongo(client as unknown as MongoConnection);
    signal.throwIfAborted();
    const admin: { command(command: { ping: 1 }, options: object): unknown } = client.db("admin");
    await admin.command({ ping: 1 }, { signal });
  });
}

/**
 * The driver connects at a client's first command, but only if it has no topology; and a connection that fails leaves
 * a closed one, which refuses every later command.
 */
async function connectMongo(client: MongoConnection): Promise<void> {
  const hasFailed = () => client.topology?.isDestroyed?.() === true;
  // A client that the application has closed stays closed.
  const isUnused = client.topology == null && client.s?.hasBeenClosed === false;
  if (!isUnused && !hasFailed()) return;
  try {
    await client.connect();
  } catch (error) {
    // Back to how it was, so that the application's next command connects without waiting for the next run.
    if (isUnused && hasFailed()) client.topology = undefined;
    throw error;
  }
}
