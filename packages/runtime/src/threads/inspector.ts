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
export function evaluateOn<T>(
  threadId: number,
  expression: string,
  { thenTerminate = false }: { thenTerminate?: boolean } = {},
): Promise<T | undefined> {
  const commands: object[] = [
    { id: 1, method: "Runtime.evaluate", params: { expression, returnByValue: true } },
  ];
  if (thenTerminate) commands.push({ id: 2, method: "Runtime.terminateExecution" });
  return new Promise((resolve) => {
    let session: Session | undefined;
    const stopWaiting = setSteppedTimeout(TIMEOUT_MS, () => finish(undefined));
    const finish = (value: T | undefined) => {
      stopWaiting();
      // A session must not be disconnected from inside one of its own notifications.
      queueMicrotask(() => session?.disconnect());
      resolve(value);
    };
    try {
      // Loaded here because merely importing it throws where Node was built without it.
      const { Session } = createRequire(import.meta.url)("node:inspector") as typeof import("node:inspector");
      const opened = new Session();
      opened.connect();
      session = opened;
      opened.on("NodeWorker.attachedToWorker", ({ params: { sessionId, workerInfo } }) => {
        if (!workerInfo.title.startsWith(`[worker ${threadId}]`)) return;
        queueMicrotask(() => {
          for (const command of commands)
            opened.post(
              "NodeWorker.sendMessageToWorker",
              { sessionId, message: JSON.stringify(command) },
              () => {},
            );
        });
      });
      opened.on("NodeWorker.receivedMessageFromWorker", ({ params }) => {
        const { id, result } = JSON.parse(params.message);
        if (id === commands.length) finish(result?.result?.value);
      });
      opened.post("NodeWorker.enable", { waitForDebuggerOnStart: false });
    } catch {
      finish(undefined);
    }
  });
}
