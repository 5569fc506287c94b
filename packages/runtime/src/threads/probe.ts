/**
 * Asks a blocked thread what it is running. The inspector interrupts running JavaScript, so it can read the running
 * process from the thread's async context; the last process that the thread resumed may not be the cause.
 */
import type { Session } from "node:inspector";
import { createRequire } from "node:module";
import type { Pid } from "../base/types.ts";
import { pendingImport } from "../loader/loader.ts";
import { awaitingLoad } from "../process/launch.ts";
import { currentProcess, Phase } from "../process/process.ts";
import { processes } from "../process/table.ts";
import { setSteppedTimeout } from "./stepped-timeout.ts";

/** A thread inside a native call cannot be interrupted, and does not answer. */
const TIMEOUT_MS = 250;
const HOOK = "hornbeam.probe";

export interface Findings {
  /** The process whose code is running. */
  culprit?: { pid: Pid; label: string; hasEnded: boolean };
  /** Processes that have been told to end, each with its reason if that is a string. */
  exiting: [Pid, string | undefined][];
  /** The module whose top level is running, and the processes that wait for it. */
  importing?: { url: string; pids: Pid[] };
}

/** On a guest. It only reads, since it may interrupt the runtime itself at any point. */
export function installProbe(): void {
  Reflect.set(globalThis, Symbol.for(HOOK), (): Findings => {
    const [process, url] = [currentProcess(), pendingImport()];
    const listed = process !== undefined && (process.knownPid !== undefined || process.serial !== 0);
    const exiting = processes.values().filter(({ phase }) => phase === Phase.Exiting);
    return {
      culprit: process && {
        pid: listed ? process.pid : ("" as Pid),
        label: process.label,
        hasEnded: process.wasInterrupted,
      },
      exiting: exiting.map(({ pid, reason }) => [pid, typeof reason === "string" ? reason : undefined]),
      importing: url === undefined ? undefined : { url, pids: awaitingLoad(url) },
    };
  });
}

/** On the host, for the worker with this `threadId`. Undefined if there is no answer, or no inspector. */
export function probe(threadId: number): Promise<Findings | undefined> {
  return new Promise((resolve) => {
    let session: Session | undefined;
    const stopWaiting = setSteppedTimeout(TIMEOUT_MS, () => finish(undefined));
    const finish = (findings: Findings | undefined) => {
      stopWaiting();
      // The session must not be disconnected from inside one of its own notifications.
      queueMicrotask(() => session?.disconnect());
      resolve(findings);
    };
    try {
      // Loaded here because merely importing it throws where Node was built without it.
      const { Session } = createRequire(import.meta.url)("node:inspector") as typeof import("node:inspector");
      const opened = new Session();
      opened.connect();
      session = opened;
      opened.on("NodeWorker.attachedToWorker", ({ params: { sessionId, workerInfo } }) => {
        if (!workerInfo.title.startsWith(`[worker ${threadId}]`)) return;
        const params = { expression: `globalThis[Symbol.for("${HOOK}")]()`, returnByValue: true };
        const message = JSON.stringify({ id: 1, method: "Runtime.evaluate", params });
        queueMicrotask(() => opened.post("NodeWorker.sendMessageToWorker", { sessionId, message }, () => {}));
      });
      opened.on("NodeWorker.receivedMessageFromWorker", ({ params }) =>
        finish(JSON.parse(params.message).result?.result?.value),
      );
      opened.post("NodeWorker.enable", { waitForDebuggerOnStart: false });
    } catch {
      finish(undefined);
    }
  });
}
