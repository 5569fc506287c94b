import dns, { type LookupAddress } from "node:dns";
import type { LookupFunction } from "node:net";

type Waiter = (
  error: NodeJS.ErrnoException | null,
  address: string | LookupAddress[],
  family?: number,
) => void;

const underWay = new Map<string, Set<Waiter>>();

/**
 * `dns.lookup`, joining one for the same name that is under way. A lookup cannot be cancelled, and Node runs only two at
 * a time, so while a name server is silent those of timed-out runs would queue up ahead of the application's.
 */
export function sharedLookup(signal: AbortSignal): LookupFunction {
  return (name, options, waiter) => {
    const key = JSON.stringify([name, options]);
    const joined = underWay.get(key);
    const waiters = joined ?? new Set();
    if (joined === undefined) {
      dns.lookup(name, options, (...found) => {
        underWay.delete(key);
        for (const each of waiters) each(...found);
      });
      underWay.set(key, waiters);
    }
    const leave = () => waiters.delete(answer);
    const answer: Waiter = (...found) => {
      signal.removeEventListener("abort", leave);
      waiter(...found);
    };
    waiters.add(answer);
    signal.addEventListener("abort", leave, { once: true });
  };
}
