import { clock } from "../base/clock.ts";
import type { Address } from "../base/types.ts";
import { copy } from "../codec/copy.ts";
import { address } from "../definition/arguments.ts";
import { checkArgument, duration, interval } from "../errors/options.ts";
import { isPid } from "../memory/pid.ts";
import { sendIfKnown } from "../process/send.ts";
import { unwatch, watch } from "../process/watch.ts";
import { Callback } from "../process/watcher.ts";

import { ensureRunning } from "../system/lifecycle.ts";
import { Timeout } from "../timers/timeout.ts";

/** A message that is yet to be sent. */
export interface Timer {
  /** Returns the milliseconds that were left, or false if it had fired or been cancelled. */
  cancel(): number | false;
}

/** Sends a copy of `message`, as it is now, after `ms`. The timer ends with a pid; a name is looked up when it fires. */
export function sendAfter<M>(to: Address<M>, message: NoInfer<M>, ms: number): Timer {
  checkArgument("sendAfter", "to", to, address);
  checkArgument("sendAfter", "ms", ms, duration);
  return new MessageTimer(to, copy(message, "message"), ms, false);
}

/** Like `sendAfter`, again and again. It keeps its beat, and skips the beats that a busy thread missed. */
export function sendEvery<M>(to: Address<M>, message: NoInfer<M>, ms: number): Timer {
  checkArgument("sendEvery", "to", to, address);
  checkArgument("sendEvery", "ms", ms, interval);
  return new MessageTimer(to, copy(message, "message"), ms, true);
}

class MessageTimer implements Timer {
  readonly #timer: Timeout;
  #watcher: Callback | undefined;
  /** Needed because a `Timeout` set for Infinity looks like one that is not set. */
  #endless: boolean;

  constructor(to: string, message: unknown, ms: number, repeats: boolean) {
    ensureRunning();
    this.#endless = ms === Infinity;
    this.#timer = new Timeout(() => {
      if (repeats) this.#timer.set(ms - ((clock() - this.#timer.deadline) % ms));
      else this.cancel();
      sendIfKnown(to, message);
    }).set(ms);
    if (isPid(to)) {
      this.#watcher = new Callback(() => this.cancel());
      watch(to, this.#watcher);
    }
  }

  cancel(): number | false {
    const left = this.#endless ? Infinity : this.#timer.isSet && Math.max(0, this.#timer.deadline - clock());
    this.#endless = false;
    this.#timer.cancel();
    if (this.#watcher !== undefined) unwatch(this.#watcher);
    this.#watcher = undefined;
    return left;
  }
}
