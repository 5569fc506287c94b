/** How an endpoint gets fresh results: the only time that a reader sends the monitor anything. */
import { ask, clock } from "../../../runtime/src/internal.ts";
import type { ProbeResult, View } from "./view.ts";

/** Kubernetes gives a probe one second. After this long, the last known results have to do. */
export const DEFAULT_MAX_WAIT = 800;

const inFlight = new Map<string, Promise<void>>();

/** Runs the probe's on-request checks whose results have expired. Undefined if there are none. Never rejects. */
export function refreshExpired(
  view: View,
  { onRequest }: ProbeResult,
  maxWait: number = DEFAULT_MAX_WAIT,
): Promise<void> | undefined {
  if (onRequest.length === 0) return undefined;
  const now = clock();
  const lapsed = onRequest.filter(({ expires = Infinity }) => expires <= now).map(({ name }) => name);
  return lapsed.length === 0 ? undefined : sharedRequest(view, "runExpired", lapsed, maxWait);
}

/** Runs every check now. Never rejects. */
export function refreshAll(view: View, maxWait: number = DEFAULT_MAX_WAIT): Promise<void> {
  return sharedRequest(view, "refresh", undefined, maxWait);
}

/** However many probes are waiting on this thread, the monitor gets one message. */
function sharedRequest({ pid }: View, request: string, arg: unknown, maxWait: number): Promise<void> {
  const key = JSON.stringify([pid, request, arg, maxWait]);
  let answer = inFlight.get(key);
  if (answer === undefined) {
    const done = () => void inFlight.delete(key);
    answer = ask(pid, request, arg, maxWait, undefined, false).then(done, done);
    inFlight.set(key, answer);
  }
  return answer;
}
