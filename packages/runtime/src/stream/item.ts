import type { TaskSpan } from "../report/tracing.ts";
import type { StreamOutcome } from "./types.ts";

export type AnyOutcome = StreamOutcome<unknown, unknown>;

/** One input on its way through a stream, and then its outcome. */
export class Item {
  readonly index: number;
  input: unknown;
  /** What tasks are given. For a definition it is a copy made when the input was pulled. */
  own: unknown;
  outcome: AnyOutcome | undefined;
  /** What it counts towards `windowBytes`. */
  bytes = 0;
  /** It holds a port, web stream or file handle, so it can be neither taken back from a worker nor tried again. */
  isMoveOnly = false;
  attempts = 0;
  /** How many workers were lost before they started it. */
  lostWorkers = 0;
  /** The span of its current attempt. */
  span: TaskSpan | undefined;

  constructor(index: number, input: unknown) {
    this.index = index;
    this.input = input;
    this.own = input;
  }
}
