/** Rules for the arguments that name processes and code. */

import { describeCopies, isOfAnotherCopy, KEEP_ONE_COPY } from "../base/copies.ts";
import { describe, failure } from "../errors/hornbeam-error.ts";
import { invalid, isRecord, limit, oneOf, type Rule, required, rule, shape } from "../errors/options.ts";
import { homeOf, isPid, NOWHERE } from "../memory/pid.ts";
import { here } from "../memory/thread-table.ts";
import { Definition, type DefinitionKind } from "./definition.ts";

export const pid: Rule = rule(
  "a pid (whereis gives the pid behind a name)",
  (value) => isPid(value) && !isOfAnotherCopy(value),
);

export const address: Rule = rule(
  "a pid or a registered name",
  (value) => typeof value === "string" && value !== "" && !isOfAnotherCopy(value),
);

export const name: Rule = rule(
  "a non-empty string that is not a pid",
  (value) => typeof value === "string" && value !== "" && !isPid(value),
);

export const owner: Rule = rule("the `self` of a process on this thread", (value) => {
  if (!isRecord(value) || !isPid(value.pid) || isOfAnotherCopy(value.pid)) return false;
  const home = homeOf(value.pid);
  return home === here.id || home === NOWHERE;
});

export const mailboxLimit: Rule = shape({ limit: required(limit(1)), overflow: oneOf("exit", "drop") });

const STARTERS = { process: "spawn", task: "Task.async or asyncStream", server: "Server.start" };

/** Throws unless `code` is a function or a definition of this kind. */
export function checkCode(caller: string, name: string, code: unknown, kind: DefinitionKind): void {
  refuseForeignDefinition(caller, code);
  if (code instanceof Definition ? code.kind === kind : typeof code === "function") return;
  const expected = `a function or a ${kind} definition`;
  if (!(code instanceof Definition)) throw invalid(caller, name, expected, code);
  throw invalid(caller, name, `${expected} (start a ${code.kind} with ${STARTERS[code.kind]})`, code.name);
}

/** Throws if `code` is a definition that another copy of Hornbeam made, which would otherwise pass for plain code. */
export function refuseForeignDefinition(caller: string, code: unknown): void {
  if (code instanceof Definition) return;
  const { alias, profile, name } = (code ?? {}) as Partial<Definition>;
  if (typeof alias !== "string" || profile === undefined) return;
  // `failure` adds the details if the other copy is on the list of copies, which the first release is not.
  const fix = describeCopies() === undefined ? ` ${KEEP_ONE_COPY}` : "";
  throw failure(
    "invalid_option",
    `${caller}: ${describe(name)} was defined with another copy of Hornbeam.${fix}`,
  );
}
