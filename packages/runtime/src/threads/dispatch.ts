import type { Ending } from "../base/ending.ts";
import type { Pid } from "../base/types.ts";
import { definitionByKey } from "../definition/definition.ts";
import { onKeyedRequest } from "../keyed/routing.ts";
import { loadDefinition } from "../loader/loader.ts";
import { isForeign } from "../memory/pid.ts";
import { onEnforce } from "../process/kill-deadline.ts";
import { onBegin } from "../process/launch.ts";
import { onLink, onUnlink, onUnlinked } from "../process/links.ts";
import { type OfferDetail, onOffer, onOfferResumed } from "../process/offer-receiver.ts";
import { onReviewOffer, rebalanceSoon } from "../process/offer-sender.ts";
import { deliver } from "../process/send.ts";
import { type ExitDetail, onExit } from "../process/signals.ts";
import { onCancelSpawn, onSpawn, type SpawnDetail } from "../process/spawn-frame.ts";
import { onProgress, onSettle, onUnwatch, onWatch } from "../process/watch.ts";
import { relay } from "../remote/gateway.ts";
import { deliverEvent } from "../report/events.ts";
import { type Entry, writeEntry } from "../report/log.ts";
import { tracer } from "../report/tracing.ts";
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
    case Op.KeyedRequest:
      onKeyedRequest(from, target, id, detail as RequestDetail, payload);
      break;
    case Op.Progress:
      onProgress(id, detail as Ending, payload);
      break;
    case Op.Settle:
      onSettle(id, detail as Ending, payload);
      rebalanceSoon();
      break;
    case Op.Offer:
      onOffer(from, target, id, detail as OfferDetail, payload);
      break;
    case Op.Preload:
      // If it fails, the first start that needs it reports that.
      loadDefinition(definitionByKey(target)).catch(() => {});
      break;
    case Op.ReviewOffer:
      onReviewOffer(pid, detail as boolean);
      break;
    case Op.OfferResumed:
      onOfferResumed(detail as number);
      break;
    case Op.Spawn:
      onSpawn(from, target, id, detail as SpawnDetail, payload);
      break;
    case Op.CancelSpawn:
      onCancelSpawn(from, target, detail as number);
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
      onBegin(pid);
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
