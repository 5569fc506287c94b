/** What the checks over a user's own client share. */
import { EventEmitter } from "node:events";
import type { Self } from "../../../runtime/src/index.ts";
import { rules } from "../../../runtime/src/internal.ts";
import { messageOf, without } from "../monitor/messages.ts";
import type { CheckFn } from "../types.ts";
import { type InTurn, oneAtATime } from "./one-at-a-time.ts";

type Method = (...args: unknown[]) => unknown;

/** Where pg, mysql2, the Redis clients, memjs and MongoDB's driver keep theirs. */
const PASSWORD_PATHS = [
  ["password"],
  ["options", "password"],
  ["options", "credentials", "password"],
  ["config", "password"],
  ["pool", "config", "connectionConfig", "password"],
];

const turns = new WeakMap<object, Map<string, InTurn>>();

/** A nested property, or undefined. */
export function field(value: unknown, ...path: string[]): unknown {
  return path.reduce((inner, key) => Reflect.get(Object(inner), key), value);
}

export function hasMethods(value: unknown, ...methods: string[]): boolean {
  return methods.every((method) => typeof field(value, method) === "function");
}

export function checkClient(caller: string, client: unknown, ...methods: string[]): void {
  if (hasMethods(client, ...methods)) return;
  // The client itself is not shown, as it may hold a password.
  const shown = client instanceof Promise ? client : typeof client;
  throw rules.invalid(caller, "client", `an object with ${methods.join(" and ")}`, shown);
}

/** mysql2's callback objects make their own promise form. Called with no callback, they emit `error` at the application. */
export function promiseFormOf(client: object): object {
  return hasMethods(client, "promise", "query") ? (client as { promise(): object }).promise() : client;
}

/**
 * A check that has at most one `work` outstanding on `client`. Checks that put the same `question` to it take turns
 * too, since a program may make its check anew for each run.
 */
export function clientCheck(
  client: object,
  question: string,
  work: (signal: AbortSignal) => Promise<unknown>,
): CheckFn {
  const byQuestion = turns.get(client) ?? new Map<string, InTurn>();
  const inTurn = byQuestion.get(question) ?? oneAtATime();
  turns.set(client, byQuestion.set(question, inTurn));
  return ({ signal } = { signal: new AbortController().signal } as Self) =>
    inTurn(() => work(signal), signal).catch((error) => {
      if (signal.aborted) throw error;
      // A server may quote the command that it refused, and that may be the one that signs in.
      const passwords = PASSWORD_PATHS.map((path) => field(promiseFormOf(client), ...path));
      const message = messageOf(error);
      const safe = without(passwords, message);
      throw safe === message ? error : new Error(safe);
    });
}

/**
 * Calls a method and waits for its answer, by promise or by callback. A callback is not passed on the chance that it is
 * wanted, because promise clients take it for an argument of the command.
 */
export async function answerOf(client: object, name: string, ...args: unknown[]): Promise<unknown> {
  const method = field(client, name) as Method;
  const hasRoom = method.length > args.length;
  if (!(isCallbackRedis(client) || (hasRoom && namesCallback(method)))) {
    const returned = method.apply(client, args);
    const isUnderWay = returned === undefined || returned instanceof EventEmitter;
    if (isThenable(returned) || !(hasRoom && isUnderWay)) return returned;
  }
  return withCallback(client, method, args, Math.max(args.length, method.length - 1));
}

/** Passes a callback as the argument at `position`. */
export function withCallback(
  client: object,
  method: Method,
  args: unknown[],
  position: number = args.length,
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const all = [...args];
    all[position] = (error: unknown, value: unknown) => (error ? reject(error) : resolve(value));
    const returned = method.apply(client, all);
    if (returned instanceof Promise) returned.then(resolve, reject);
  });
}

function isThenable(value: unknown): boolean {
  return hasMethods(value, "then");
}

/** Whether its last parameter is named as callbacks are. */
function namesCallback(method: Method): boolean {
  const parameters = /^[^(=]*\(([^)]*)\)|^([\w$]+)\s*=>/.exec(Function.prototype.toString.call(method));
  return /\b_?(cb|callback|done|next|fn)[\s,]*$/i.test(parameters?.[1] ?? parameters?.[2] ?? "");
}

/** node-redis 3, and the legacy modes of 4 and 5. Their methods declare no parameters. */
function isCallbackRedis(client: object): boolean {
  return (
    hasMethods(client, "internal_send_command") ||
    field(client, "options", "legacyMode") === true ||
    field(client, "constructor", "name") === "RedisLegacyClient"
  );
}
