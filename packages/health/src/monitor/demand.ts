/** How an endpoint gets fresh results: the only time that a reader sends the monitor anything. */
import { ask, clock } from "../../../runtime/src/internal.ts";
import type { Reading, View } from "./view.ts";

/** Kubernetes gives a probe one second. After this long, the last known results have to do. */
const PATIENCE_MS = 800;

const inFlight = new Map<string, Promise<void>>();

/** Undefined if the reading is good as it is. Never rejects. */
export function freshen(view: View, { onRequest }: Reading): Promise<void> | undefined {
  if (onRequest.length === 0) return undefined;
  const now = clock();
  const lapsed = onRequest.filter(({ expires = Infinity }) => expires <= now).map(({ name }) => name);
  return lapsed.length === 0 ? undefined : shared(view, "demand", lapsed);
}

/** Runs every check now. Never rejects. */
export function refreshAll(view: View): Promise<void> {
  return shared(view, "refresh", undefined);
}

/** However many probes are waiting on this thread, the monitor gets one message. */
function shared({ pid }: View, request: string, arg: unknown): Promise<void> {
  const key = JSON.stringify([pid, request, arg]);
  let answer = inFlight.get(key);
  if (answer === undefined) {
    const done = () => void inFlight.delete(key);
    answer = ask(pid, request, arg, PATIENCE_MS, undefined, false).then(done, done);
    inFlight.set(key, answer);
  }
  return answer;
}
