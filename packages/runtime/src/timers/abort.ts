/** One listener on each signal, however many tasks share it: Node warns of a leak past ten. */
const subscribers = new WeakMap<AbortSignal, Set<() => void>>();

function notifyAll(event: Event): void {
  for (const subscriber of subscribers.get(event.target as AbortSignal) ?? []) subscriber();
}

/** Calls `subscriber` when a signal that has not yet aborted does, and returns the way to stop. */
export function onAbort(signal: AbortSignal, subscriber: () => void): () => void {
  const all = subscribers.get(signal) ?? new Set();
  subscribers.set(signal, all.add(subscriber));
  if (all.size === 1) signal.addEventListener("abort", notifyAll);
  return () => {
    if (all.delete(subscriber) && all.size === 0) signal.removeEventListener("abort", notifyAll);
  };
}
