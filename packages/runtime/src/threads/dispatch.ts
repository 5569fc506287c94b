import { deliverEvent } from "../observe/events.ts";
import { type Entry, writeEntry } from "../observe/log.ts";
import { tracer } from "../observe/tracing.ts";
import type { Birth } from "../process/birth.ts";
import type { How } from "../process/ending.ts";
import { onLink, onUnlink, onUnlinked } from "../process/links.ts";
import { isForeign } from "../process/pid.ts";
import { deliver } from "../process/send.ts";
import { type ExitDetail, onExit } from "../process/signals.ts";
import { onSpawn } from "../process/start.ts";
import { letBegin } from "../process/terms.ts";
import type { Pid } from "../process/types.ts";
import { onEnforce } from "../process/ultimatum.ts";
import { onProgress, onSettle, onUnwatch, onWatch } from "../process/watch.ts";
import { relay } from "../remote/gateway.ts";
import { onRequest, type RequestDetail } from "../server/call.ts";
import { Op } from "../transport/frame.ts";

/** Acts on one frame from another thread. */
export function dispatch(
  from: number,
  op: number,
  target: string,
  id: number,
  detail: unknown,
  payload: unknown,
): void {
  if (relay !== undefined && isForeign(target)) {
    relay.forward(from, op, target, id, detail, payload);
    return;
  }
  const pid = target as Pid;
  switch (op) {
    case Op.Message:
      deliver(pid, payload);
      break;
    case Op.Request:
      onRequest(from, pid, id, detail as RequestDetail, payload);
      break;
    case Op.Progress:
      onProgress(id, detail as How, payload);
      break;
    case Op.Settle:
      onSettle(id, detail as How, payload);
      break;
    case Op.Spawn:
      onSpawn(from, target, id, detail as Birth, payload);
      break;
    case Op.Exit:
      onExit(from, pid, id, detail as ExitDetail, payload);
      break;
    case Op.Link:
      onLink(pid, detail as Pid);
      break;
    case Op.Unlink:
      onUnlink(pid, detail as Pid);
      break;
    case Op.Unlinked:
      onUnlinked(pid, detail as Pid);
      break;
    case Op.Watch:
      onWatch(from, pid, id);
      break;
    case Op.Unwatch:
      onUnwatch(from, id);
      break;
    case Op.Begin:
      letBegin(pid);
      break;
    case Op.Enforce:
      onEnforce(pid, payload);
      break;
    case Op.Trace:
      tracer?.receive(payload);
      break;
    case Op.Log:
      writeEntry(payload as Entry);
      break;
    case Op.Event:
      deliverEvent(detail as string, payload as Record<string, unknown>);
      break;
  }
}
