/** This thread's channels to the others, and its knowledge of which of them are gone. */
import type { MessagePort } from "node:worker_threads";
import { isGateway, SLOTS, slotOf } from "../memory/thread-table.ts";
import { Inlet, Outlet } from "./channel.ts";
import { raiseMailFlag } from "./doorbell.ts";
import type { FrameHandler } from "./frame.ts";
import { wake } from "./liveness.ts";

/** The channels that have a ring, which are the only ones worth polling. */
export const inlets: Inlet[] = [];

const outlets = new Map<number, Outlet>();
/** Every port to or from each thread, and those of them on which no ring has arrived yet. */
const ports = new Map<number, MessagePort[]>();
let unopened: { from: number; port: MessagePort }[] = [];

/** For each slot, the lowest id that this thread has not yet buried. */
let lowestUnburied: Float64Array = new Float64Array(SLOTS);
let connect: (thread: number) => MessagePort;

/** `connectTo` gives the port for sending to a thread, starting the thread if need be. */
export function startPeers(connectTo: (thread: number) => MessagePort, burials?: Float64Array): void {
  connect = connectTo;
  lowestUnburied = burials ?? new Float64Array(SLOTS);
}

export function stopPeers(): void {
  for (const port of [...ports.values()].flat()) port.close();
  ports.clear();
  outlets.clear();
  inlets.length = 0;
  unopened = [];
}

/** What a new thread must know of those that ended before it. */
export function burials(): Float64Array {
  return lowestUnburied;
}

/** Whether this thread has dealt with the other's end. Until then, what waits on it will still be told. */
export function isBuried(thread: number): boolean {
  return thread < lowestUnburied[slotOf(thread)];
}

/** Takes charge of a port on which `from` may one day send. */
export function addPort(from: number, port: MessagePort): void {
  ports.set(from, [...(ports.get(from) ?? []), port]);
  unopened.push({ from, port });
}

export function openNewInlets(): void {
  unopened = unopened.filter(({ from, port }) => {
    const inlet = Inlet.open(from, port);
    if (inlet !== undefined) inlets.push(inlet);
    return inlet === undefined;
  });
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
  (outlets.get(thread) ?? openOutlet(thread))?.write(op, target, id, detail, payload, root);
}

/** Sends a frame. A frame for a buried thread vanishes. `root` names the payload in an error. */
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

function openOutlet(thread: number): Outlet | undefined {
  if (isBuried(thread)) return undefined;
  const outlet = new Outlet(connect(thread), isGateway(thread) ? "gateway" : "thread");
  outlets.set(thread, outlet);
  raiseMailFlag(thread);
  return outlet;
}

/**
 * Delivers all that a lost thread managed to send, and closes its channels so that nothing more can
 * come, even if it is still running. Returns whether the two threads ever spoke.
 */
export function bury(thread: number, handle: FrameHandler): boolean {
  openNewInlets();
  const last = inlets.filter((inlet) => inlet.from === thread);
  for (const inlet of last) {
    inlet.read(handle, Infinity);
    inlets.splice(inlets.indexOf(inlet), 1);
  }
  lowestUnburied[slotOf(thread)] = thread + 1;
  for (const port of ports.get(thread) ?? []) port.close();
  ports.delete(thread);
  unopened = unopened.filter(({ from }) => from !== thread);
  return outlets.delete(thread) || last.length > 0;
}
