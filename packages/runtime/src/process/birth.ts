/** The `detail` of a Spawn frame. A list, with the usual parts of a task's start first, since each key costs time. */
import { tracer } from "../observe/tracing.ts";
import type { Terms } from "./terms.ts";
import type { MailboxLimit, Pid } from "./types.ts";

/** What a process may be given beside its code and argument. */
export interface Equipment {
  name?: string;
  /** A process on the starting thread, which may have ended. */
  link?: Pid;
  mailbox?: MailboxLimit;
  supervisor?: string;
  terms?: Terms;
  /** Its owner is told when it has started, rather than of its result. */
  acknowledges?: boolean;
}

export interface Unusual
  extends Omit<Equipment, "terms">,
    Pick<Terms, "trace" | "label" | "held" | "announces" | "endsWithOwner"> {
  /** The id of a watcher on the starting thread. */
  watcher?: number;
  /** Takes back a pid whose start has failed. */
  withdrawn?: boolean;
  /** For a start that another node ordered: who made the pid, and why it must fail after all. */
  creator?: number;
  refusal?: unknown;
}

export type Birth = [
  serial: number,
  unusual?: Unusual,
  callers?: string,
  pool?: Pid,
  cell?: number,
  mark?: number,
];

const NO_TERMS: Terms = {};

export function birthOf(serial: number, equipment: Equipment, watcher: number | undefined): Birth {
  const { name, link, mailbox, supervisor, acknowledges, terms = NO_TERMS } = equipment;
  const { callers, ticket, trace, label, held, announces, endsWithOwner } = terms;
  let unusual: Unusual | undefined;
  if (
    name ||
    link ||
    mailbox ||
    supervisor ||
    acknowledges ||
    trace ||
    label ||
    held ||
    announces ||
    watcher ||
    endsWithOwner
  ) {
    unusual = {};
    if (name) unusual.name = name;
    if (link) unusual.link = link;
    if (mailbox) unusual.mailbox = mailbox;
    if (supervisor) unusual.supervisor = supervisor;
    if (acknowledges) unusual.acknowledges = true;
    if (trace) unusual.trace = tracer?.pack(trace);
    if (label) unusual.label = label;
    if (held) unusual.held = true;
    if (announces) unusual.announces = true;
    if (endsWithOwner) unusual.endsWithOwner = true;
    if (watcher) unusual.watcher = watcher;
  }
  return ticket
    ? [serial, unusual, callers, ticket.pool, ticket.cell, ticket.mark]
    : [serial, unusual, callers];
}

export function termsOf(birth: Birth): Terms | undefined {
  const [, unusual, callers, pool, cell, mark] = birth;
  const ticket = pool && { pool, cell: cell as number, mark: mark as number };
  const { trace, label, held, announces, endsWithOwner } = unusual ?? NO_TERMS;
  if (!(ticket || callers || trace || label || held || announces || endsWithOwner)) return undefined;
  return { callers, ticket, trace, label, held, announces, endsWithOwner, slot: undefined };
}
