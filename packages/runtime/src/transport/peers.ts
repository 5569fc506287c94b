/** This thread's channels to the others, and its knowledge of which of them are gone. */
import { MessageChannel, type MessagePort } from "node:worker_threads";
import { here, isGateway, SLOTS, slotOf } from "../memory/thread-table.ts";
import { isLimited, uninterrupted } from "../scheduler/compute-limit.ts";
import { ChannelReader, ChannelWriter } from "./channel.ts";
import type { FrameHandler, FrameWriter } from "./frame.ts";
import { wake } from "./keep-alive.ts";
import { flagPorts } from "./wake-up.ts";

/** The channels that have a ring, which are the only ones worth polling. */
export const readers: ChannelReader[] = [];

const writers = new Map<number, FrameWriter>();
/** Every port to or from each thread, and those of them on which no ring has arrived yet. */
const ports = new Map<number, MessagePort[]>();
let unopened: { from: number; port: MessagePort }[] = [];

/** For each slot, the lowest thread id for which `closePeer` has not been called. */
let lowestOpen: Float64Array = new Float64Array(SLOTS);
let connect: (thread: number) => MessagePort;

/** `connectTo` gives the port for sending to a thread, starting the thread if need be. */
export function startPeers(connectTo: (thread: number) => MessagePort, closedPeers?: Float64Array): void {
  connect = connectTo;
  lowestOpen = closedPeers ?? new Float64Array(SLOTS);
}

/** Sets where the frames go that no ring is to carry: those for `UNCLAIMED`, and in a simulation this thread's own. */
export function setWriter(thread: number, writer: FrameWriter): void {
  writers.set(thread, writer);
}

export function stopPeers(): void {
  for (const port of [...ports.values()].flat()) port.close();
  ports.clear();
  writers.clear();
  readers.length = 0;
  unopened = [];
}

/** A new thread is given this, so that it knows which threads ended before it started. */
export function closedPeers(): Float64Array {
  return lowestOpen;
}

/**
 * Whether this thread has handled the loss of `thread`. Until then a watcher can still wait on that thread, since
 * handling the loss settles it.
 */
export function isPeerClosed(thread: number): boolean {
  return thread < lowestOpen[slotOf(thread)];
}

/** Whether this thread has sent `thread` anything, and so has started it or asked the host to. */
export function hasWriter(thread: number): boolean {
  return writers.has(thread);
}

/** Takes charge of a port on which `from` may one day send. */
export function addPort(from: number, port: MessagePort): void {
  ports.set(from, [...(ports.get(from) ?? []), port]);
  unopened.push({ from, port });
}

export function openNewReaders(): void {
  unopened = unopened.filter(({ from, port }) => {
    const reader = ChannelReader.open(from, port);
    if (reader !== undefined) readers.push(reader);
    return reader === undefined;
  });
  // What a thread says to itself about a process must not overtake what that process had already sent it.
  readers.sort((a, b) => Number(a.from === here.id) - Number(b.from === here.id));
}

/** Publishes a frame without waking its reader; follow a run of these with `wake`. */
export function postQuietly(
  thread: number,
  op: number,
  target: string,
  id: number,
  detail: unknown,
  payload: unknown,
  root: string,
): void {
  if (isLimited) uninterrupted(postQuietly, thread, op, target, id, detail, payload, root);
  else (writers.get(thread) ?? openWriter(thread))?.write(op, target, id, detail, payload, root);
}

/** Sends a frame. A frame for a closed peer is dropped. `root` names the payload in an error. */
export function post(
  thread: number,
  op: number,
  target: string,
  id: number,
  detail?: unknown,
  payload?: unknown,
  root = "message",
): void {
  postQuietly(thread, op, target, id, detail, payload, root);
  wake(thread);
}

function openWriter(thread: number): ChannelWriter | undefined {
  if (isPeerClosed(thread)) return undefined;
  const writer = new ChannelWriter(
    thread === here.id ? connectToSelf() : connect(thread),
    isGateway(thread) ? "gateway" : "thread",
  );
  writers.set(thread, writer);
  flagPorts(thread);
  return writer;
}

/**
 * Delivers all that a lost thread managed to send, and closes its channels so that nothing more can
 * come, even if it is still running. Returns whether the two threads ever had a channel.
 */
export function closePeer(thread: number, handle: FrameHandler): boolean {
  openNewReaders();
  const last = readers.filter((reader) => reader.from === thread);
  for (const reader of last) {
    reader.read(handle, Infinity);
    readers.splice(readers.indexOf(reader), 1);
  }
  lowestOpen[slotOf(thread)] = Math.max(lowestOpen[slotOf(thread)], thread + 1);
  for (const port of ports.get(thread) ?? []) port.close();
  ports.delete(thread);
  unopened = unopened.filter(({ from }) => from !== thread);
  return writers.delete(thread) || last.length > 0;
}

/** A thread that claims an offer may itself have addressed it earlier, and must then answer its own frames. */
function connectToSelf(): MessagePort {
  const { port1, port2 } = new MessageChannel();
  addPort(here.id, port2);
  return port1;
}
