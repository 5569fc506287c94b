/** Rules for the arguments that name processes and code. */

import { invalid, isRecord, limit, oneOf, type Rule, required, rule, shape } from "../errors/options.ts";
import { homeOf, isPid, NOWHERE } from "../memory/pid.ts";
import { here } from "../memory/thread-table.ts";
import { Definition, type DefinitionKind } from "./definition.ts";

export const pid: Rule = rule("a pid (whereis gives the pid behind a name)", isPid);

export const address: Rule = rule(
  "a pid or a registered name",
  (value) => typeof value === "string" && value !== "",
);

export const name: Rule = rule(
  "a non-empty string that is not a pid",
  (value) => typeof value === "string" && value !== "" && !isPid(value),
);

export const owner: Rule = rule("the `self` of a process on this thread", (value) => {
  if (!isRecord(value) || !isPid(value.pid)) return false;
  const home = homeOf(value.pid);
  return home === here.id || home === NOWHERE;
});

export const mailboxLimit: Rule = shape({ limit: required(limit(1)), overflow: oneOf("exit", "drop") });

const STARTERS = { process: "spawn", task: "Task.async or asyncStream", server: "Server.start" };

/** Throws unless `code` is a function or a definition of this kind. */
export function checkCode(caller: string, name: string, code: unknown, kind: DefinitionKind): void {
  if (code instanceof Definition ? code.kind === kind : typeof code === "function") return;
  const expected = `a function or a ${kind} definition`;
  if (!(code instanceof Definition)) throw invalid(caller, name, expected, code);
  throw invalid(caller, name, `${expected} (start a ${code.kind} with ${STARTERS[code.kind]})`, code.name);
}
