/**
 * Says so when a program is kept running only by a handle that a module has opened on a guest. Each thread has its own
 * copy of a module, so closing a client on the main thread leaves those of the other threads open.
 */
import { clock } from "../base/clock.ts";
import { importedModules } from "../loader/loader.ts";
import { Field, isGateway, read, State } from "../memory/thread-table.ts";
import { processes } from "../process/table.ts";
import { log } from "../report/log.ts";
import { hasPendingTimeouts, Timeout } from "../timers/timeout.ts";
import { activeHandles } from "../transport/keep-alive.ts";
import type { GuestRecord } from "./guest-record.ts";
import type { LeftoverHandles } from "./protocol.ts";

const CHECK_MS = 1000;
/** The host must have had nothing of its own to wait for at this many checks in a row. */
const CHECKS_BEFORE_ASKING = 3;
/** Listing the handles takes longer the more there are, and may use this share of the time. */
const MOST_TIME_SHARE = 0.001;

/** On the host. It warns once. */
export function watchForLeftoverHandles(guests: Map<number, GuestRecord>): void {
  let checks = 0;
  const timer = new Timeout(async () => {
    const start = clock();
    const holding = [...guests.values()].filter(({ id }) => read(id, Field.State) !== State.Idle);
    const mayBeLeftover =
      holding.length > 0 && !holding.some(({ id }) => isGateway(id)) && activeHandles().length === 0;
    checks = mayBeLeftover ? checks + 1 : 0;
    timer.set(Math.max(CHECK_MS, (clock() - start) / MOST_TIME_SHARE));
    if (checks < CHECKS_BEFORE_ASKING) return;
    checks = 0;
    const answers = await Promise.all(
      holding.map((guest) => guest.ask((control) => control.leftoverHandles(), CHECK_MS)),
    );
    if (
      !answers.every((answer) => typeof answer === "object") ||
      answers.every(({ types }) => types.length === 0)
    )
      return;
    timer.cancel();
    warn(answers.filter(({ types }) => types.length > 0));
  }, false).set(CHECK_MS);
}

function warn(answers: LeftoverHandles[]): void {
  const certain = answers.filter(({ wereOpenedOnImport }) => wereOpenedOnImport);
  const modules = [...new Set((certain.length > 0 ? certain : answers).flatMap((answer) => answer.modules))];
  const types = [...new Set(answers.flatMap((answer) => answer.types))].join(", ");
  const source = certain.length > 0 ? "importing" : "code of";
  log(
    "warn",
    { modules },
    `The program is kept running only by what ${source} ${modules.join(" or ")} left open on another thread (${types}). ` +
      "Each thread has its own copy of a module, so closing it on the main thread is not enough. If the program is meant " +
      "to end, call shutdown() when the work is done, or open it inside the process that uses it and close it in self.onExit.",
  );
}

/** On a guest. */
export function leftoverHandles(): LeftoverHandles | undefined {
  if (hasPendingTimeouts()) return undefined;
  const types = activeHandles();
  const imported = [...importedModules()];
  const opening = imported.filter(([, opened]) => opened > 0);
  const openedOnImport = opening.reduce((sum, [, opened]) => sum + opened, 0);
  // Beyond what the imports opened, a handle may belong to a live process, such as a listener.
  if (processes.size > 0 && types.length > openedOnImport) return undefined;
  const wereOpenedOnImport = opening.length > 0;
  return {
    types,
    modules: (wereOpenedOnImport ? opening : imported).map(([url]) => url),
    wereOpenedOnImport,
  };
}
