/** Runs an expression on another thread through the inspector, which interrupts whatever JavaScript is running there. */
import type { Session } from "node:inspector";
import { createRequire } from "node:module";
import { setSteppedTimeout } from "./stepped-timeout.ts";

/** A thread inside a native call cannot be interrupted, and does not answer. */
const TIMEOUT_MS = 250;

/**
 * For the worker with this `threadId`. Undefined if there is no answer, or no inspector. `thenTerminate` also stops the
 * code that was interrupted, which leaves the thread fit only to exit.
 */
export async function evaluateOn<T>(
  threadId: number,
  expression: string,
  { thenTerminate = false }: { thenTerminate?: boolean } = {},
): Promise<T | undefined> {
  const commands: object[] = [
    { id: 1, method: "Runtime.evaluate", params: { expression, returnByValue: true } },
  ];
  if (thenTerminate) commands.push({ id: 2, method: "Runtime.terminateExecution" });
  let session: Session | undefined;
  let stopWaiting: (() => void) | undefined;
  try {
    // Loaded here because merely importing it throws where Node was built without it.
    const { Session } = createRequire(import.meta.url)("node:inspector") as typeof import("node:inspector");
    const opened = new Session();
    opened.connect();
    session = opened;
    return await new Promise<T | undefined>((resolve) => {
      stopWaiting = setSteppedTimeout(TIMEOUT_MS, () => resolve(undefined));
      send(opened, threadId, commands, resolve);
    });
  } catch {
    return undefined;
  } finally {
    stopWaiting?.();
    session?.disconnect();
  }
}

/**
 * A notification interrupts whatever JavaScript this thread is running, even Node's own. Clearing a timer from there
 * can corrupt Node's queue of timers, and the thread then spins for ever. So the listeners only settle promises, and
 * everything else happens afterwards.
 */
function send<T>(session: Session, threadId: number, commands: object[], resolve: (value: T) => void): void {
  const attached = new Promise<string>((found) => {
    session.on("NodeWorker.attachedToWorker", ({ params: { sessionId, workerInfo } }) => {
      if (workerInfo.title.startsWith(`[worker ${threadId}]`)) found(sessionId);
    });
  });
  session.on("NodeWorker.receivedMessageFromWorker", ({ params }) => {
    const { id, result } = JSON.parse(params.message);
    if (id === commands.length) resolve(result?.result?.value);
  });
  attached
    .then((sessionId) => {
      for (const command of commands)
        session.post(
          "NodeWorker.sendMessageToWorker",
          { sessionId, message: JSON.stringify(command) },
          () => {},
        );
    })
    // The question has timed out meanwhile, and the session is closed.
    .catch(() => {});
  session.post("NodeWorker.enable", { waitForDebuggerOnStart: false });
}
