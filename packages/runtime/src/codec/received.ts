/**
 * Move-only objects (see transfer.ts) that have arrived on this thread inside a value. Until user code has that value,
 * the runtime owns them: it either sends them on or closes them.
 */
import { types } from "node:util";
import { isMoveOnly, mark } from "./transfer.ts";

interface Descriptor {
  readonly fd: number;
  close(): Promise<void>;
}

const received = new WeakSet<object>();
/** Most programs never move such an object, and then no value needs to be searched. */
let wasAnyReceived = false;

/**
 * A value can be dropped in many places: in the mailbox of a process that ends, or as a reply that comes too late.
 * Node 26 throws an uncaught error when it collects a file handle that is open, so we close the file first.
 */
const unreachableFiles = new FinalizationRegistry<Descriptor>((descriptor) => {
  if (descriptor.fd >= 0) descriptor.close().catch(() => {});
});

/** The decoder calls this for each attachment. */
export function noteReceived(attachment: unknown): void {
  if (types.isAnyArrayBuffer(attachment) || !isMoveOnly(attachment) || received.has(attachment)) return;
  received.add(attachment);
  wasAnyReceived = true;
  const key = Object.getOwnPropertySymbols(attachment).find(({ description }) => description === "kHandle");
  const descriptor = key && Reflect.get(attachment, key);
  if (typeof descriptor?.fd === "number") unreachableFiles.register(attachment, descriptor);
}

/** Lets a value that the runtime has received be sent on, once. */
export function markReceived(value: unknown): void {
  if (wasAnyReceived) for (const object of receivedIn(value)) if (received.delete(object)) mark(object);
}

/** For a copy that the runtime has received and that no user code will see. */
export function closeReceived(value: unknown): void {
  if (wasAnyReceived) for (const object of receivedIn(value)) close(object).catch(() => {});
}

function receivedIn(value: unknown): object[] {
  const found: object[] = [];
  // A Set's iteration reaches what is added meanwhile, and each object once.
  const parts = new Set<unknown>([value]);
  for (const part of parts) {
    if (typeof part !== "object" || part === null || ArrayBuffer.isView(part)) continue;
    if (received.has(part)) found.push(part);
    else for (const inner of contentsOf(part)) if (typeof inner === "object") parts.add(inner);
  }
  return found;
}

function contentsOf(object: object): Iterable<unknown> {
  if (types.isSet(object)) return object;
  if (types.isMap(object)) return [...object].flat();
  return Object.values(Object.getOwnPropertyDescriptors(object)).map(({ value }) => value);
}

async function close(object: object): Promise<void> {
  if (object instanceof ReadableStream) await object.cancel();
  else if (object instanceof WritableStream) await object.abort();
  else if (object instanceof TransformStream)
    await Promise.all([close(object.readable), close(object.writable)]);
  else await (object as Partial<Descriptor>).close?.();
}
