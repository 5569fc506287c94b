/** The text of a check's message. */
import { isNativeError } from "node:util/types";
import { describe } from "../../../runtime/src/internal.ts";

const MAX_LENGTH = 2000;
const HIDDEN = "***";

/** `scheme://user:password@host`, or the same taken for a host's name, as in "ENOTFOUND user:password@host". */
const IN_URL = /((?:\/\/|\bE[A-Z_]+ )[^\s:/"'[]*:)(?!\d+\/)\S+@/g;
/** `password=…` in a query or a connection string, and `password: "…"` in an object. */
const IN_SETTING = /((?:password|passwd|pwd)(?:=|["']?\s?:\s?(?=["'])))("[^"]*"?|'[^']*'?|[^\s&;]+)/gi;

/** Bounded, and with nothing that has the form of a password. */
export function presentable(message: string): string {
  // Cut only afterwards, or a password could lose the "@" by which it is known.
  return message
    .slice(0, MAX_LENGTH * 2)
    .replace(IN_URL, `$1${HIDDEN}@`)
    .replace(IN_SETTING, `$1${HIDDEN}`)
    .slice(0, MAX_LENGTH);
}

/** Hides each of `secrets` that is a string, except within a longer word. */
export function without(secrets: readonly unknown[], message: string): string {
  return secrets.reduce<string>((text, secret) => {
    if (typeof secret !== "string" || secret === "") return text;
    const literal = secret.replace(/[^\w\s]/g, "\\$&");
    return text.replace(new RegExp(`(?<![a-z\\d])${literal}(?![a-z\\d])`, "gi"), HIDDEN);
  }, message);
}

/** Also one from another realm, as Node's own are to code that Jest runs. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || isNativeError(value);
}

export function messageOf(error: unknown): string {
  if (isError(error) && typeof error.message === "string" && error.message) return error.message;
  // Node gives one with no message when every address of a name refuses.
  if (error instanceof AggregateError && error.errors?.[0] instanceof Error)
    return error.errors.map((inner) => inner?.message).join("; ");
  return describe(typeof error === "string" ? presentable(error) : error);
}
