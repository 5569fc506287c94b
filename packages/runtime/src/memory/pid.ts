/**
 * A pid reads `<node.home.creator.serial>`. The home thread is where the process lives, so sending needs
 * no lookup. The creating thread numbers it, so `spawn` can return at once, wherever the process starts.
 */

import type { Pid, Ref } from "../base/types.ts";
import { Claim, claimerOfOffer, isOfferHome } from "./claims.ts";
import { FOREIGN_CREATORS } from "./process-counts.ts";
import { Common, here, isLive, SLOTS, slotOf, UNCLAIMED, words } from "./thread-table.ts";

/** The home of a pid from before a `shutdown`, or of another node while there is no gateway. */
export const NOWHERE = -1;

const PID = /^<[\w-]+\.\d+\.\d+\.\d+>$/;
const DOT = 0x2e;
const ZERO = 0x30;

/** A prefix that no pid has. */
const STOPPED = "\0";

let nodePrefix = STOPPED;
const NO_PREFIX = { home: NOWHERE, creator: NOWHERE, thousands: 0, prefix: "" };
/** The last pid that was built, up to its last three digits. Consecutive starts are mostly between the same two threads. */
let recent = NO_PREFIX;
/** The last pid of this node that `homeOf` read. Reading one is slow beside a send, and sends mostly repeat a pid. */
const parsed = { pid: undefined as string | undefined, home: NOWHERE, isOffer: false, creator: 0, serial: 0 };
const ENDINGS = Array.from({ length: 1000 }, (_, digits) => `${String(digits).padStart(3, "0")}>`);
let serial = 0;
/**
 * The gateway's thread id. It is cached until this thread has handled that gateway's loss, so that watchers and links
 * of other nodes' pids can still be matched to it.
 */
let gateway = NOWHERE;
/**
 * This thread's creator number in the pids that it makes for other nodes. Random, since the threads of a cluster have
 * no common count.
 */
const foreignCreator =
  FOREIGN_CREATORS +
  Math.floor(Math.random() * 2 ** 20) * 2 ** 32 +
  Number(process.hrtime.bigint() % 2n ** 32n);

export function startPids(node: string): void {
  nodePrefix = `<${node}.`;
  parsed.pid = undefined;
  recent = NO_PREFIX;
}

export function stopPids(): void {
  nodePrefix = STOPPED;
  parsed.pid = undefined;
  gateway = NOWHERE;
}

/** This run of the runtime, as pids name it. */
export function ownNodeId(): string {
  return nodePrefix.slice(1, -1);
}

export function nodeIdOf(pid: Pid): string {
  return pid.slice(1, pid.indexOf("."));
}

/** Takes a pid, or the target of any frame. */
export function isForeign(pid: string): boolean {
  return pid.charCodeAt(0) === 0x3c && !pid.startsWith(nodePrefix);
}

/** The thread that stands for every other node, or `NOWHERE`. */
export function gatewayThread(): number {
  if (gateway === NOWHERE && here.id >= 0) gateway = Atomics.load(words, Common.Gateway) || NOWHERE;
  return gateway;
}

/**
 * Runs `handleThreadDown` while `homeOf` maps other nodes' pids to the lost gateway `thread`, and then forgets that
 * gateway.
 */
export function withLostGateway(thread: number, handleThreadDown: () => void): void {
  gateway = thread;
  try {
    handleThreadDown();
  } finally {
    gateway = NOWHERE;
  }
}

export function foreignPid(node: string, home: number, number: number): Pid {
  return `<${node}.${home}.${foreignCreator}.${number}>` as Pid;
}

/** For a new run of the runtime whose pids are to be the same each time. */
export function restartSerials(): void {
  serial = 0;
}

export function newSerial(): number {
  return ++serial;
}

export function pidFor(home: number, creator: number, number: number): Pid {
  const thousands = Math.floor(number / 1000);
  if (home !== recent.home || creator !== recent.creator || thousands !== recent.thousands)
    recent = { home, creator, thousands, prefix: `${nodePrefix}${home}.${creator}.${thousands || ""}` };
  // Joining two strings that already exist is quicker and smaller than turning each new serial into a string.
  return (recent.prefix + (thousands === 0 ? `${number}>` : ENDINGS[number % 1000])) as Pid;
}

/** A new pid that no process will ever have, for a ref or for a task handle without a process. */
export function unusedPid(): Pid {
  return pidFor(here.id, here.id, newSerial());
}

export function newRef(): Ref {
  return `#${unusedPid()}` as Ref;
}

export function isPid(value: unknown): value is Pid {
  return typeof value === "string" && value.charCodeAt(0) === 0x3c && PID.test(value);
}

/** The thread that a pid lives on, which for another node's is the gateway. `NOWHERE` for anything but a pid. */
export function homeOf(pid: string): number {
  if (pid !== parsed.pid) {
    if (!pid.startsWith(nodePrefix)) return isPid(pid) ? gatewayThread() : NOWHERE;
    parse(pid);
  }
  // Even if it was equal: V8 compares a string with itself at once, but with a copy of itself slowly.
  parsed.pid = pid;
  // Looked up each time, since an offer's thread is not known until one claims it.
  return parsed.isOffer ? claimerOfOffer(parsed.home, parsed.creator, parsed.serial) : parsed.home;
}

function parse(pid: string): void {
  // Cleared first, so that code which is stopped in here leaves no pid with another's numbers.
  parsed.pid = undefined;
  const home = numberAt(pid, nodePrefix.length);
  const hasHome = pid.charCodeAt(numberEnd) === DOT && numberEnd > nodePrefix.length;
  const isThread = slotOf(home) !== UNCLAIMED;
  parsed.isOffer = hasHome && !isThread && isOfferHome(home);
  parsed.home = parsed.isOffer || (hasHome && isThread) ? home : NOWHERE;
  if (parsed.isOffer) {
    parsed.creator = numberAt(pid, numberEnd + 1);
    parsed.serial = numberAt(pid, numberEnd + 1);
  }
}

/** The claim behind the pid of an offer of this node. Undefined for any other string. */
export function claimOf(pid: string): Claim | undefined {
  if (!pid.startsWith(nodePrefix)) return undefined;
  const home = numberAt(pid, nodePrefix.length);
  if (!isOfferHome(home) || !isPid(pid)) return undefined;
  return new Claim(home, creatorOf(pid), serialOf(pid));
}

/** Takes the next serial that has a free claim. */
export function newClaim(holder: number, isTask: boolean, isSuspended: boolean): Claim {
  const claim = Claim.create(serial + 1, holder, isTask, isSuspended);
  serial = claim.serial;
  return claim;
}

export function pidOfClaim(claim: Claim): Pid {
  return pidFor(claim.home, claim.creator, claim.serial);
}

/** A number that names a process among those of its thread, short enough for one shared word. It is never 0. */
export function tagOf(creator: number, number: number): number {
  return (number << 11) | ((creator & (SLOTS - 1)) << 1) | 1;
}

/** The thread that a pid lived on, if that thread has been lost. */
export function lostThreadOf(pid: Pid): number | undefined {
  const home = homeOf(pid);
  return home === NOWHERE || isLive(home) ? undefined : home;
}

/** The thread that made a pid. The pid must be of the running node. */
export function creatorOf(pid: Pid): number {
  numberAt(pid, nodePrefix.length);
  return numberAt(pid, numberEnd + 1);
}

/** A pid's serial. Any other string gives a meaningless number, so a lookup by serial must also compare the pid. */
export function serialOf(pid: string): number {
  let number = 0;
  for (let i = pid.length - 2, scale = 1; i >= 0; i--, scale *= 10) {
    const digit = pid.charCodeAt(i) - ZERO;
    if (digit < 0 || digit > 9) break;
    number += digit * scale;
  }
  return number;
}

/** Where the digits that `numberAt` last read came to an end. Slicing the string instead would allocate. */
let numberEnd = 0;

function numberAt(text: string, start: number): number {
  let value = 0;
  for (numberEnd = start; numberEnd < text.length; numberEnd++) {
    const digit = text.charCodeAt(numberEnd) - ZERO;
    if (digit < 0 || digit > 9) break;
    value = value * 10 + digit;
  }
  return value;
}
