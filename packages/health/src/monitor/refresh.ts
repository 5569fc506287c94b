/** How an endpoint gets fresh results: the only time that a reader sends the monitor anything. */
import { ask, clock } from "../../../runtime/src/internal.ts";
import type { ProbeResult, View } from "./view.ts";

/** Kubernetes gives a probe one second. After this long, the last known results have to do. */
const REFRESH_TIMEOUT_MS = 800;

const inFlight = new Map<string, Promise<void>>();

/** Runs the probe's on-request checks whose results have expired. Undefined if there are none. Never rejects. */
export function refreshExpired(view: View, { onRequest }: ProbeResult): Promise<void> | undefined {
  if (onRequest.length === 0) return undefined;
  const now = clock();
  const lapsed = onRequest.filter(({ expires = Infinity }) => expires <= now).map(({ name }) => name);
  return lapsed.length === 0 ? undefined : sharedRequest(view, "runExpired", lapsed);
}

/** Runs every check now. Never rejects. */
export function refreshAll(view: View): Promise<void> {
  return sharedRequest(view, "refresh", undefined);
}

/** However many probes are waiting on this thread, the monitor gets one message. */
function sharedRequest({ pid }: View, request: string, arg: unknown): Promise<void> {
  const key = JSON.stringify([pid, request, arg]);
  let answer = inFlight.get(key);
  if (answer === undefined) {
    const done = () => void inFlight.delete(key);
    answer = ask(pid, request, arg, REFRESH_TIMEOUT_MS, undefined, false).then(done, done);
    inFlight.set(key, answer);
  }
  return answer;
}
