import type { MessagePort } from "node:worker_threads";
import type { Remote } from "comlink";
import { waitPatiently } from "./patience.ts";
import type { GuestControl } from "./protocol.ts";
import type { Verdict } from "./role.ts";
import type { Thread } from "./workers.ts";

/** The host's record of a running thread. */
export class GuestRecord {
  readonly id: number;
  readonly lobby: MessagePort;
  /** The host's own port to it. */
  readonly port: MessagePort;
  readonly #control: Remote<GuestControl>;
  readonly #askers = new Set<() => void>();
  thread: Thread | undefined;
  heapUsed = 0;
  /** Set once a dedicated thread has said that it is ending itself. */
  farewell: Verdict[] | undefined;

  constructor(id: number, lobby: MessagePort, port: MessagePort, control: Remote<GuestControl>) {
    this.id = id;
    this.lobby = lobby;
    this.port = port;
    this.#control = control;
  }

  /** Always settles: with "lost" or "unanswered" if the thread does not answer. */
  ask<T>(
    question: (control: Remote<GuestControl>) => Promise<T>,
    ms: number,
  ): Promise<T | "lost" | "unanswered"> {
    return new Promise((resolve) => {
      const settle = (answer: T | "lost" | "unanswered") => {
        stopWaiting();
        this.#askers.delete(lost);
        resolve(answer);
      };
      const lost = () => settle("lost");
      const stopWaiting = waitPatiently(ms, () => settle("unanswered"));
      this.#askers.add(lost);
      question(this.#control).then(settle, lost);
    });
  }

  close(): void {
    this.lobby.close();
    for (const lost of this.#askers) lost();
  }
}
