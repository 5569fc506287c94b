/**
 * Which tables there are, and where. All lie in one buffer that every thread has had since it started, so a thread can
 * make or find a table without asking any other, which might be blocked.
 */

import { random, seededOrder } from "../base/simulator.ts";
import { describe, failure } from "../errors/hornbeam-error.ts";
import { growTo } from "../memory/heap.ts";
import { SharedTable } from "../memory/table.ts";
import { here } from "../memory/thread-table.ts";
import { findJournal, Journal } from "./journal.ts";
import { layoutFor, type Plan, Region } from "./region.ts";
import { SimulatedStore } from "./simulated-store.ts";
import { Store } from "./store.ts";
import { repairExpiry } from "./sweeper.ts";
import { Writer } from "./writer.ts";

/** A table's name and options, with the defaults filled in. */
export type Terms = Omit<Plan, "offset" | "seed">;

/** What one `defineTable` holds. It has a store from its first use until `shutdown`. */
export interface Declaration {
  readonly terms: Terms;
  store: Store | undefined;
}

/** One line of the observer's list. */
export interface TableUse {
  name: string;
  size: number;
  bytes: number;
  maxBytes: number;
}

/** Only addresses are reserved, not memory. Node 20 allows the second size, and a limit on addresses may allow neither. */
const RESERVATIONS = [2 ** 36, 2 ** 32];

/** All the plans are one value, so that taking a name and taking its addresses are one atomic step. */
const plans = new SharedTable("tables");
const declared = new Map<string, Declaration>();
const opened: Declaration[] = [];
const stores = new Map<string, Store>();
let space: SharedArrayBuffer | undefined;

export function createTableSpace(reservations: readonly number[] = RESERVATIONS): SharedArrayBuffer {
  for (const maxByteLength of reservations) {
    try {
      return new SharedArrayBuffer(0, { maxByteLength });
    } catch {
      // A program that uses no table must start all the same.
    }
  }
  return new SharedArrayBuffer(0);
}

/** A simulation has none until it needs one, as it has no other thread to share it with. */
export function useTableSpace(buffer: SharedArrayBuffer | undefined): void {
  space = buffer;
}

/** Lets go of the memory. A table that is used again starts empty. */
export function leaveTableSpace(): void {
  for (const declaration of opened.splice(0)) declaration.store = undefined;
  declared.clear();
  stores.clear();
  space = undefined;
}

export function declare(terms: Terms): Declaration {
  const declaration = declared.get(terms.name) ?? { terms, store: undefined };
  checkAgreement(declaration.terms, terms);
  declared.set(terms.name, declaration);
  return declaration;
}

/** Finds the table, or makes it. The runtime must be running. */
export function open(declaration: Declaration): Store {
  const { terms } = declaration;
  const isIt = ({ name }: Plan) => name === terms.name;
  const text = plans.update("all", (before) => {
    const all = parse(before);
    return all.some(isIt) ? before : JSON.stringify([...all, planAfter(all.at(-1), terms)]);
  });
  const plan = parse(text).find(isIt) as Plan;
  checkAgreement(plan, terms);
  opened.push(declaration);
  declaration.store = storeFor(plan);
  return declaration.store;
}

/** The tables that any thread has used. */
export function listTables(): TableUse[] {
  if (here.id < 0) return [];
  return parse(plans.get("all")).map((plan) => ({
    name: plan.name,
    ...storeFor(plan).count(),
    maxBytes: plan.maxBytes,
  }));
}

/** Completes or undoes a thread's last write to each table. Only once it has stopped, since until then it may do so itself. */
export function sweepTables(thread: number): void {
  for (const plan of parse(plans.get("all"))) {
    const { region } = storeFor(plan);
    const number = findJournal(region.words, thread);
    if (number === undefined) continue;
    const writer = new Writer(region, number);
    writer.recover();
    repairExpiry(region, writer);
    Atomics.store(region.words, writer.journal + Journal.Thread, 0);
  }
}

function parse(text: string | undefined): Plan[] {
  return text === undefined ? [] : JSON.parse(text);
}

function endOf({ offset, maxBytes }: Plan): number {
  return offset + layoutFor(maxBytes).length * 4;
}

function planAfter(last: Plan | undefined, terms: Terms): Plan {
  const seed = (random() * 2 ** 32) | 0;
  const plan = { ...terms, offset: last === undefined ? 0 : endOf(last), seed };
  space ??= createTableSpace(RESERVATIONS.slice(1));
  const buffer = space;
  try {
    // Before the plan is published, so that whoever reads a plan can use its memory.
    growTo(buffer, endOf(plan));
    return plan;
  } catch (cause) {
    const most = Math.floor((buffer.maxByteLength * 0.45) / 2 ** 20);
    const message =
      `There is no room for table ${describe(terms.name)}: the maxBytes of all tables may add up to about ${most} MiB ` +
      "here, if the system has that much. Give them a lower maxBytes, or use fewer tables.";
    throw failure("system_limit", message, { cause });
  }
}

function storeFor(plan: Plan): Store {
  const store =
    stores.get(plan.name) ??
    new (seededOrder ? SimulatedStore : Store)(new Region(space as SharedArrayBuffer, plan));
  stores.set(plan.name, store);
  return store;
}

function checkAgreement(first: Terms, second: Terms): void {
  for (const option of ["maxBytes", "whenFull", "ttl"] as const) {
    if (first[option] === second[option]) continue;
    const [was, is] = [first, second].map((terms) => describe(terms[option] || Infinity));
    throw failure(
      "invalid_option",
      `defineTable: table ${describe(first.name)} already has ${option} ${was}, but is defined again with ${is}. ` +
        "Define it once and import it, or give each table a name of its own.",
    );
  }
}
