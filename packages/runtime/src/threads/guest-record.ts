import type { MessagePort } from "node:worker_threads";
import type { Remote } from "comlink";
import type { Pid } from "../base/types.ts";
import type { ExitReason } from "../process/hooks.ts";
import type { GuestControl } from "./protocol.ts";
import { setSteppedTimeout } from "./stepped-timeout.ts";
import type { Thread } from "./workers.ts";

const GIVE_UP_POLL_MS = 100;

/** The host's record of a running thread. */
export class GuestRecord {
  readonly id: number;
  readonly noticePort: MessagePort;
  /** The host's own port to it. */
  readonly port: MessagePort;
  readonly #askers = new Set<() => void>();
  /** Undefined if the thread failed to start, and is about to be lost. */
  control: Remote<GuestControl> | undefined;
  thread: Thread | undefined;
  heapUsed = 0;
  isBeingProbed = false;
  /** Processes whose end has been announced while this thread was blocked. One of them may yet block it in turn. */
  readonly killed: Map<Pid, ExitReason> = new Map();
  /** Set once a dedicated thread has said that it is ending itself. */
  exitReasons: ExitReason[] | undefined;

  constructor(id: number, noticePort: MessagePort, port: MessagePort) {
    this.id = id;
    this.noticePort = noticePort;
    this.port = port;
  }

  /** Always settles: with "lost" or "unanswered" if the thread does not answer. */
  ask<T>(
    query: (control: Remote<GuestControl>) => Promise<T>,
    ms: number,
    giveUpIf?: () => boolean,
  ): Promise<T | "lost" | "unanswered"> {
    return new Promise((resolve) => {
      const settle = (answer: T | "lost" | "unanswered") => {
        stopWaiting();
        clearInterval(poll);
        this.#askers.delete(lost);
        resolve(answer);
      };
      const lost = () => settle("lost");
      const stopWaiting = setSteppedTimeout(ms, () => settle("unanswered"));
      const poll = giveUpIf && setInterval(() => giveUpIf() && settle("unanswered"), GIVE_UP_POLL_MS);
      this.#askers.add(lost);
      if (this.control === undefined) lost();
      else query(this.control).then(settle, lost);
    });
  }

  exitAfterAddons(): void {
    this.control?.exitAfterAddons().catch(() => {});
  }

  close(): void {
    this.noticePort.close();
    for (const lost of this.#askers) lost();
  }
}
