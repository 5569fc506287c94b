/**
 * Notices options that were given in the place of the argument, as in `child(server, { name })`. That is a valid call,
 * which ignores them, so it gets a warning and not an error.
 */
import { Definition } from "../definition/definition.ts";
import { describe } from "../errors/hornbeam-error.ts";
import { isRecord, type Rules } from "../errors/options.ts";
import { log } from "../report/log.ts";
import type { Code } from "./process.ts";

/** The function that gets a server's argument, by the body of that server. */
export const inits: WeakMap<object, object> = new WeakMap();

const checked = new WeakSet<object>();

/** For a call without options. `code` is a task if `isTask`, and otherwise a process or a server. */
export function warnOfMisplacedOptions(
  caller: string,
  code: Code,
  arg: unknown,
  rules: Rules,
  isTask: boolean,
): void {
  if (!isRecord(arg) || checked.has(code)) return;
  const isSuspect = looksLikeOptions(arg, rules);
  // A definition that is given a record of data is never checked again. A plain function may be new at each start.
  if (isSuspect || code instanceof Definition) checked.add(code);
  if (!isSuspect) return;
  const body = code instanceof Definition ? code.body : code;
  if (body === undefined) return;
  const keys = Object.keys(arg);
  const init = inits.get(body);
  if (mayTakeParameter(init ?? body, init !== undefined || isTask ? 0 : 1)) return;
  log(
    "warn",
    { label: code.name },
    `${caller}: { ${keys.join(", ")} } was given as the argument of ${describe(code.name || "anonymous")}, which takes ` +
      `none, so it has no effect. Options come after the argument: ${caller}(…, undefined, { ${keys.join(", ")} })`,
  );
}

/** It lists the keys only once it has found an option, since listing those of a large object takes milliseconds. */
function looksLikeOptions(arg: object, rules: Rules): boolean {
  if (arg.constructor !== Object) return false;
  for (const option in rules)
    if (Object.hasOwn(arg, option)) return Object.keys(arg).every((key) => Object.hasOwn(rules, key));
  return false;
}

/** `length` leaves out defaults and rest parameters, so this reads the source, and trusts only a plain list of names. */
function mayTakeParameter(code: object, index: number): boolean {
  const source = Function.prototype.toString.call(code);
  const list = /^[\w$\s]*\(([\w$,\s]*)\)|^(?:async\s+)?([\w$]+)\s*=>/.exec(source);
  if (list === null || /\barguments\b|\[native code\]/.test(source)) return true;
  const parameter = (list[1] ?? list[2]).split(",")[index]?.trim() ?? "";
  // A name that appears only in the list, such as `_arg`, is not used.
  return parameter !== "" && source.split(/[^\w$]+/).filter((word) => word === parameter).length > 1;
}
