/** A spawn's options under the names that version 1 of the protocol uses. A node of the first release refuses any other, so a new option needs a feature. */

import type { NodeSpawnDetail } from "../../../runtime/src/cluster-api.ts";
import type { Definition, ProcessOptions } from "../../../runtime/src/internal.ts";
import type { Features } from "./features.ts";

interface WireOptions
  extends Pick<
    ProcessOptions,
    "name" | "link" | "mailbox" | "supervisor" | "trace" | "contexts" | "iterates"
  > {
  acknowledges?: boolean;
  held?: boolean;
  announces?: boolean;
  endsWithOwner?: boolean;
  /** The id of a monitor on the starting thread. */
  watcher?: number;
}

export type WireSpawn = [code: Definition, options: WireOptions | undefined, callers: string | undefined];

export function spawnToWire([code, options = {}, monitorId]: NodeSpawnDetail, features: Features): WireSpawn {
  const { name, link, mailbox, supervisor, trace } = options;
  const all: WireOptions = {
    name,
    link,
    mailbox,
    supervisor,
    trace,
    acknowledges: options.acknowledgesStart,
    held: options.suspended,
    announces: options.reportsBegin,
    endsWithOwner: options.endsWithCaller,
    watcher: monitorId,
    iterates: options.iterates,
    contexts: features.has("contexts") ? options.contexts : undefined,
  };
  const given = Object.entries(all).filter(([, value]) => value);
  return [code, given.length === 0 ? undefined : Object.fromEntries(given), options.callers];
}

/** The name is left out, since it belongs to the node that gave it. */
export function spawnFromWire([code, options = {}, callers]: WireSpawn): NodeSpawnDetail {
  const { link, mailbox, supervisor, trace, contexts } = options;
  const own: ProcessOptions = {
    link,
    mailbox,
    supervisor,
    trace,
    contexts,
    callers,
    iterates: options.iterates,
    acknowledgesStart: options.acknowledges,
    suspended: options.held,
    reportsBegin: options.announces,
    endsWithCaller: options.endsWithOwner,
  };
  return [code, own, options.watcher ?? 0];
}
