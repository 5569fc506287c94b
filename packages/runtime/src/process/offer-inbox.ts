/**
 * Messages and signals for an offer that no thread has claimed. They wait in shared memory, so that they reach whichever
 * thread claims it, whatever has become of their senders by then.
 *
 * 1. A sender flags the claim, and then appends its frame to the inbox, checking inside that update that the offer is
 *    still unclaimed. If it has been claimed, the frame goes to the claimer's ring instead.
 * 2. The claimer writes to each page as it takes it, so an append that began before the claim either lands first or is
 *    retried and sees the claim. It takes the inbox before it reads any ring, so each sender's order holds.
 * 3. A frame that cannot be stored as bytes binds the offer to a thread, and is then sent there.
 */

import type { Pid } from "../base/types.ts";
import { copy } from "../codec/copy.ts";
import { Decoder } from "../codec/decoder.ts";
import { Encoder } from "../codec/encoder.ts";
import type { Claim } from "../memory/claims.ts";
import { claimOf, pidOfClaim } from "../memory/pid.ts";
import { SharedTable } from "../memory/table.ts";
import { Field, here, isLive, Retirement, read, threadIn, UNCLAIMED } from "../memory/thread-table.ts";
import { spreadOverSchedulers } from "../placement/schedulers.ts";
import { beginBinding, endBinding, leastBlockedTaskSlot } from "../placement/task-threads.ts";
import { type FrameWriter, Op } from "../transport/frame.ts";
import { post } from "../transport/peers.ts";
import { handleFrame } from "./hooks.ts";
import { type ExitDetail, isHarmless } from "./signals.ts";

const PAGE_LENGTH = 2048;
const MOST_PAGES = 8192;
const LONGEST_FRAME_BYTES = 1024 * 1024;
const TAKEN = "taken";

/** Keys are a pid and a page number. A value is encoded frames, a byte to each character. */
const inboxes = new SharedTable("inbox");

/** The page that this thread last appended to. All the pages before it are full. */
let recent = { pid: "", page: 0 };

type StoredFrame = [from: number, op: number, id: number, detail: unknown, payload: unknown];

export const inboxWriter: FrameWriter = {
  write(op, target, id, detail, payload, root) {
    const claim = claimOf(target) as Claim;
    if (claim.isUnclaimed) {
      const frame = encode([here.id, op, id, detail, payload], root);
      if (frame !== undefined && claim.openInbox() && append(claim, target, frame)) {
        // Every thread that has the offer may be blocked, so its creator ends it.
        if (op === Op.Exit && !isHarmless(payload, (detail as ExitDetail).bits))
          post(claim.creator, Op.ReviewOffer, target, 0, true);
        return;
      }
      bind(claim, target);
    }
    const { claimer } = claim;
    // For an offer that ended long ago, this thread answers that there is no such process.
    if (claimer !== here.id)
      post(claimer === UNCLAIMED ? here.id : claimer, op, target, id, detail, payload, root);
    else handleFrame(here.id, op, target, id, copy(detail, root), copy(payload, root));
  },
};

/** For the claimer: acts on the frames that were stored for an offer, and returns the threads that sent them. */
export function deliverInbox(claim: Claim): number[] {
  if (!claim.hasInbox) return [];
  const pid = pidOfClaim(claim);
  const frames = takeInbox(pid).flatMap(decode);
  for (const [from, op, id, detail, payload] of frames) handleFrame(from, op, pid, id, detail, payload);
  return frames.map(([from]) => from);
}

/** Empties the inbox of an offer that has been claimed, and returns its pages. */
export function takeInbox(pid: Pid): string[] {
  const pages: string[] = [];
  do {
    const [page, key] = [pages.length, `${pid} ${pages.length}`];
    inboxes.update(key, (text = "") => {
      pages[page] = text === TAKEN ? "" : text;
      return TAKEN;
    });
    inboxes.set(key, undefined);
  } while (pages[pages.length - 1].length >= PAGE_LENGTH);
  return pages;
}

/** How many messages wait for an unclaimed offer, and who has linked to it. */
export function describeInbox(pid: Pid, links: Set<Pid>): { messages: number; links: Pid[] } {
  let messages = 0;
  for (
    let page = 0, text = inboxes.get(`${pid} 0`);
    text && text !== TAKEN;
    text = inboxes.get(`${pid} ${++page}`)
  ) {
    for (const [, op, , detail] of decode(text)) {
      if (op === Op.Message) messages++;
      else if (op === Op.Link) links.add(detail as Pid);
      else if (op === Op.Unlink) links.delete(detail as Pid);
    }
  }
  return { messages, links: [...links] };
}

/** False if the offer has been claimed, or its inbox is full. */
function append(claim: Claim, pid: string, frame: string): boolean {
  if (recent.pid !== pid) recent = { pid, page: 0 };
  for (; recent.page < MOST_PAGES; recent.page++) {
    let outcome = "stored";
    inboxes.update(`${pid} ${recent.page}`, (text) => {
      outcome = !claim.isUnclaimed ? "claimed" : (text?.length ?? 0) >= PAGE_LENGTH ? "full" : "stored";
      return outcome === "stored" ? (text ?? "") + frame : text;
    });
    if (outcome !== "full") return outcome === "stored";
  }
  return false;
}

/** Undefined if the frame is long, or holds something that only a port can carry. */
function encode(frame: StoredFrame, root: string): string | undefined {
  const encoder = Encoder.borrow(undefined, "thread", "everything");
  try {
    for (const part of frame) encoder.write(part, root);
    const { bytes, length } = encoder.out;
    if (encoder.attachments.length > 0 || length > LONGEST_FRAME_BYTES) return undefined;
    return Buffer.from(bytes.buffer, 0, length).toString("latin1");
  } finally {
    encoder.release();
  }
}

function decode(page: string): StoredFrame[] {
  const bytes = Buffer.alloc(page.length, page, "latin1");
  const decoder = new Decoder();
  decoder.open(bytes, 0, bytes.length);
  const frames: StoredFrame[] = [];
  while (!decoder.isAtEnd) frames.push(Array.from({ length: 5 }, () => decoder.read()) as StoredFrame);
  return frames;
}

/** Claims an offer for the thread that is likeliest to begin it soon, unless another claims it first. */
function bind(claim: Claim, pid: string): void {
  while (claim.isUnclaimed) {
    const thread = threadToBind(claim);
    if (beginBinding(thread) && claim.bindTo(thread)) {
      post(thread, Op.ReviewOffer, pid, 0, false);
      post(claim.creator, Op.ReviewOffer, pid, 0, false);
    }
    endBinding();
  }
}

function threadToBind({ holder, creator, isTask }: Claim): number {
  // Only the creator could send the offer to any other.
  const isStaying =
    holder !== undefined && isLive(holder) && read(holder, Field.Retiring) !== Retirement.Leaving;
  if (isStaying && (!isTask || !isLive(creator))) return holder;
  return threadIn(isTask ? leastBlockedTaskSlot() : spreadOverSchedulers());
}
