import { exited, kill, whereis } from "hornbeam";
import { child, Supervisor } from "hornbeam/supervisor";
import { beforeEach } from "vitest";
import { startJournal } from "../support/journal.ts";
import { Worker } from "../support/worker.js";

export let journal;

export async function openJournal() {
  journal = await startJournal();
}

export const withJournal = () => beforeEach(openJournal);

export const worker = (id, { inits, hangs, trapExit, ...options } = {}) =>
  child(Worker, { id, inits, hangs, trapExit }, { id, name: id, ...options });
export const statuses = async (supervisor) =>
  Object.fromEntries((await Supervisor.whichChildren(supervisor)).map(({ id, status }) => [id, status]));

/** Starts a tree and forgets the events of its boot. */
export async function boot(children, options) {
  const supervisor = await Supervisor.start(children, options);
  journal.values.length = 0;
  return supervisor;
}

/** Kills a child and waits until its supervisor has dealt with that. */
export async function crash(supervisor, name) {
  const end = exited(name);
  kill(whereis(name));
  await end;
  await Supervisor.countChildren(supervisor).catch(() => {});
}
