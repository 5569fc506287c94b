/**
 * Passes this node's requests for a key to that key's server on another node.
 *
 * Every request is answered, a cast by an acknowledgement, and "noproc" means that the server ended without taking it.
 * From the first such answer, new requests are held. Once all are answered, those that were not taken go back to the
 * entry ahead of the held ones, so none is lost or overtaken.
 */

import { Ending, isClean } from "../base/ending.ts";
import type { Pid } from "../base/types.ts";
import { copyOrError } from "../codec/copy.ts";
import { describe } from "../errors/hornbeam-error.ts";
import { homeOf } from "../memory/pid.ts";
import { type Request, Wrapped } from "../process/request.ts";
import { abandonAnswer, isReachable, onProcessEnd } from "../process/watch.ts";
import { Watcher } from "../process/watcher.ts";
import { log } from "../report/log.ts";
import { postRequest, requestDetail } from "../server/call.ts";
import { Op } from "../transport/frame.ts";

class Forwarded extends Watcher {
  readonly request: Request;
  readonly #forwarder: Forwarder;

  constructor(forwarder: Forwarder, request: Request) {
    super();
    this.#forwarder = forwarder;
    this.request = request;
  }

  settle(ending: Ending, value: unknown): void {
    this.#forwarder.answered(this, ending, value);
  }
}

export class Forwarder {
  readonly #server: Pid;
  readonly #onDone: (returned: Request[]) => void;
  readonly #stopWatching: () => void;
  /** In the order of sending: those that await an answer, and those that were not taken. */
  readonly #sent = new Set<Forwarded>();
  #unanswered = 0;
  /** The casts and messages that may or may not have arrived. */
  #unconfirmed = 0;
  #isDone = false;
  /** Its clean end has been heard of. Whatever it took was answered by then, so the rest was never taken. */
  #hasStopped = false;
  /** Set once nothing more is to be sent to this server. */
  #held: Request[] | undefined;

  /** `onDone` is called once, with the requests that need another server. */
  constructor(server: Pid, onDone: (returned: Request[]) => void) {
    this.#server = server;
    this.#onDone = onDone;
    // If the server has already ended, this hears at once, before the entry has passed on its requests.
    this.#stopWatching = onProcessEnd(
      server,
      (reason) => {
        this.#hasStopped = reason === "noproc" || isClean(reason);
        queueMicrotask(() => this.close());
      },
      true,
    );
  }

  forward(request: Request): void {
    const gateway = homeOf(this.#server);
    if (this.#held !== undefined || !isReachable(gateway)) {
      this.#held ??= [];
      this.#held.push(request);
      return;
    }
    const { name, arg, caller, trace, contexts } = request;
    const isCast = caller === undefined && name !== Wrapped.Message;
    const forwarded = new Forwarded(this, request);
    try {
      const detail = requestDetail(isCast ? Wrapped.Cast : name, trace, contexts);
      postRequest(
        gateway,
        Op.Request,
        this.#server,
        this.#server,
        detail,
        isCast ? [name, arg] : arg,
        forwarded,
      );
    } catch (error) {
      // It holds something that cannot leave this node, such as shared memory.
      if (caller !== undefined) caller.settle(Ending.Threw, error);
      else
        log(
          "error",
          { reason: copyOrError(error) },
          `A message for a key on another node was dropped: ${describe(error)}`,
        );
      return;
    }
    this.#sent.add(forwarded);
    this.#unanswered++;
  }

  answered(forwarded: Forwarded, ending: Ending, value: unknown): void {
    this.#unanswered--;
    const wasNotTaken =
      ending === Ending.Exited && (value === "noproc" || (value === "noconnection" && this.#hasStopped));
    if (!wasNotTaken) {
      const { caller } = forwarded.request;
      this.#sent.delete(forwarded);
      if (caller !== undefined) caller.settle(ending, value);
      else if (ending !== Ending.Returned) this.#unconfirmed++;
    }
    if (ending === Ending.Exited || this.#held !== undefined) this.close();
  }

  /** Sends no more, and is done once all that it has sent is answered. */
  close(): void {
    this.#held ??= [];
    if (this.#unanswered > 0 || this.#isDone) return;
    this.#isDone = true;
    this.#stopWatching();
    if (this.#unconfirmed > 0)
      log(
        "warn",
        { pid: this.#server },
        `${this.#unconfirmed} messages for the keyed server ${this.#server} on another node may have been lost`,
      );
    this.#onDone([...Array.from(this.#sent, ({ request }) => request), ...this.#held]);
  }

  /** Waits for no more answers. */
  abort(reason: string): void {
    for (const forwarded of this.#sent) {
      if (forwarded.id === 0) continue;
      abandonAnswer(forwarded);
      this.answered(forwarded, Ending.Exited, reason);
    }
    this.close();
  }
}
