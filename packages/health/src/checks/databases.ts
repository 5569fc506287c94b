/** Checks over the user's own clients, which they neither open nor close. A run that times out stops waiting, and takes no further step. */
import { randomUUID } from "node:crypto";
import { rules } from "../../../runtime/src/internal.ts";
import { verdict } from "../status.ts";
import type { CheckFn } from "../types.ts";

/** Test values expire by themselves, so a run that is cut short leaves nothing for long. */
const EXPIRY_SECONDS = 10;

function checkClient(caller: string, client: unknown, ...methods: string[]): void {
  if (methods.every((method) => typeof Reflect.get(Object(client), method) === "function")) return;
  // The client itself is not shown, as it may hold a password.
  throw rules.invalid(caller, "client", `an object with ${methods.join(" and ")}`, typeof client);
}

function roundTrip(store: (key: string, value: string) => unknown, fetch: (key: string) => unknown): CheckFn {
  return async ({ signal }) => {
    const value = randomUUID();
    const key = `hornbeam-health:${value}`;
    await store(key, value);
    signal.throwIfAborted();
    return String(await fetch(key)) === value || verdict("outage", "It did not give back what it was given");
  };
}

/** Passes if `client.ping()` returns anything but false. */
export function ping(client: { ping(): unknown }): CheckFn {
  checkClient("checks.ping", client, "ping");
  return async () => (await client.ping()) !== false;
}

/** Passes if a `query` ("SELECT 1") gives `rows` rows, or without that if it succeeds. For pg, mysql2/promise and their like. */
export function sql(
  client: { query(text: string): PromiseLike<unknown> },
  options: { query?: string; rows?: number } = {},
): CheckFn {
  checkClient("checks.sql", client, "query");
  rules.checkOptions("checks.sql", options, { query: rules.text, rows: rules.integer(0) });
  const { query = "SELECT 1", rows: wanted } = options;
  return async () => {
    const result = await client.query(query);
    const rows = Array.isArray(result)
      ? Array.isArray(result[0])
        ? result[0]
        : result
      : Object(result).rows;
    return (
      wanted === undefined ||
      rows?.length === wanted ||
      verdict("outage", `The query gave ${rows?.length} rows, not ${wanted}`)
    );
  };
}

/** The part of an ioredis or node-redis client that is needed. */
export interface RedisClient {
  /** For the default check. */
  ping(): PromiseLike<unknown>;
  /** For `write`. */
  set(key: string, value: string): PromiseLike<unknown>;
  /** For `write`. */
  get(key: string): PromiseLike<unknown>;
  /** For `write`. */
  expire(key: string, seconds: number): PromiseLike<unknown>;
}

/** Passes if Redis answers a ping or, with `write`, gives back a value that it was just given. */
export function redis(client: RedisClient, options: { write?: boolean } = {}): CheckFn {
  checkClient("checks.redis", client, "ping", "set", "get", "expire");
  rules.checkOptions("checks.redis", options, { write: rules.boolean });
  const store = (key: string, value: string) =>
    Promise.all([client.set(key, value), client.expire(key, EXPIRY_SECONDS)]);
  return options.write ? roundTrip(store, (key) => client.get(key)) : ping(client);
}

/** The part of a memjs client that is needed. */
export interface MemcachedClient {
  /** Stores the test value. */
  set(key: string, value: string, options: { expires: number }): PromiseLike<unknown>;
  /** Reads it back. */
  get(key: string): PromiseLike<{ value: unknown }>;
}

/** Passes if memcached gives back a value that it was just given. */
export function memcached(client: MemcachedClient): CheckFn {
  checkClient("checks.memcached", client, "set", "get");
  return roundTrip(
    (key, value) => client.set(key, value, { expires: EXPIRY_SECONDS }),
    async (key) => (await client.get(key)).value,
  );
}

/** Passes if MongoDB answers a ping. Takes a `MongoClient`. */
export function mongo(client: {
  db(name: string): { command(command: { ping: 1 }): PromiseLike<unknown> };
}): CheckFn {
  checkClient("checks.mongo", client, "db");
  return async () => void (await client.db("admin").command({ ping: 1 }));
}
