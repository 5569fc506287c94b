/**
 * What threads say to each other. Every frame has the same five parts: an op, a `target` (a pid), an
 * `id` (of a watcher on the thread that is waiting), a `detail` (which may be a list of up to seven) and a `payload` (the user's value).
 */
export const Op = {
  /** Put `payload` in `target`'s mailbox. */
  Message: 0,
  /** Start the definition whose key is `target`, as `detail` describes, with `payload`; tell watcher `id` its result. */
  Spawn: 1,
  /** Link `target` to the pid in `detail`. */
  Link: 2,
  Unlink: 3,
  /** The pid in `detail` has seen `target`'s unlink. */
  Unlinked: 4,
  /** An exit signal for `target`, described by `detail`, with the reason in `payload`; answer `id`. */
  Exit: 5,
  /** Tell watcher `id` when `target` ends. */
  Watch: 6,
  Unwatch: 7,
  /** Watcher `id`'s answer: `detail` says how it ended, with `payload`. */
  Settle: 8,
  /** Like `Settle`, but the watcher goes on waiting. */
  Progress: 9,
  /** For the host's logger. */
  Log: 10,
  /** The event named in `detail`. */
  Event: 11,
  /** For server `target`: the handler that `detail` names, with `payload`; answer `id` unless it is 0. */
  Request: 12,
  /** Lets `target`, whose start was suspended, begin. */
  Begin: 13,
  /** For `hornbeam/otel`. */
  Trace: 14,
  /**
   * For the host: keep a kill deadline for `target`, which has been sent a fatal signal with the reason in `payload`.
   */
  Enforce: 15,
  /** For the gateway: start `target` on its node, as `detail` describes; tell watcher `id` its result. */
  SpawnOnNode: 16,
  /** The start of the definition whose key is `target`, with the serial in `detail`, has failed. */
  CancelSpawn: 17,
  /** Like Spawn, but the receiver starts it only if no other thread has claimed it first. */
  Offer: 18,
  /** For the creator or claimer of the offer `target`: it needs another thread, has been bound or, if `detail` is true, told to exit. */
  ReviewOffer: 19,
  /** The offer whose claim has the key in `detail` is no longer suspended. */
  OfferResumed: 20,
  /** Import the module of the definition whose key is `target`, as its processes are likely to come. */
  Preload: 21,
  /** Like Request, for the server of the keyed address `target`, which is started if need be. */
  KeyedRequest: 22,
} as const;

export type FrameHandler = (
  from: number,
  op: number,
  target: string,
  id: number,
  detail: unknown,
  payload: unknown,
) => void;

export interface FrameWriter {
  /** Publishes a frame, or throws and publishes nothing. `root` names the payload in an error. */
  write(op: number, target: string, id: number, detail: unknown, payload: unknown, root: string): void;
}
