/** Takes a request for a key to that key's thread, and there to its entry. */

import { Ending } from "../base/ending.ts";
import { seededOrder } from "../base/simulator.ts";
import type { Pid } from "../base/types.ts";
import { copy } from "../codec/copy.ts";
import { pidFor } from "../memory/pid.ts";
import { SharedTable } from "../memory/table.ts";
import { here } from "../memory/thread-table.ts";
import type { KeyedHooks } from "../process/hooks.ts";
import { describeAddress, splitKeyedAddress } from "../process/keyed-address.ts";
import { KeyedRequest, type Request, Wrapped } from "../process/request.ts";
import { log } from "../report/log.ts";
import { postRequest, type RequestDetail, requestDetail, requestFrom } from "../server/call.ts";
import { Op } from "../transport/frame.ts";
import { Keyspace } from "./keyspace.ts";
import { entries, Partition, partitions } from "./partition.ts";

/** The keyspaces that have been looked up since any name last changed. */
let known: { version: number; keyspaces: Keyspace[] } = { version: -1, keyspaces: [] };
/** For each thread, a pid that no process has. A caller waits on it, and so is told if that thread is lost. */
const threadPids = new Map<number, Pid>();

export const keyedRouting: KeyedHooks = {
  submit(address, name, arg, caller, trace, contexts) {
    const entry = entries.size === 0 ? undefined : entries.get(address);
    const keyspace = entry?.partition.isOpen ? entry.partition.keyspace : keyspaceOf(address);
    if (keyspace === undefined) return false;
    const thread = entry?.partition.isOpen ? here.id : keyspace.threadFor(address);
    if (thread !== here.id || seededOrder !== undefined) {
      postRequest(
        thread,
        Op.KeyedRequest,
        address,
        pidOfThread(thread),
        requestDetail(name, trace, contexts),
        arg,
        caller,
      );
      return true;
    }
    const request = new KeyedRequest(
      name,
      copy(arg, name === Wrapped.Message ? "message" : "arg"),
      caller,
      trace,
      contexts,
    );
    if (entry?.partition.isOpen) entry.accept(request);
    else accept(address, request);
    return true;
  },

  serverAt: (address) => entries.get(address)?.server,
};

export function onKeyedRequest(
  from: number,
  address: string,
  id: number,
  detail: RequestDetail,
  arg: unknown,
): void {
  accept(address, requestFrom(KeyedRequest, from, id, detail, arg));
}

function accept(address: string, request: Request): void {
  const entry = entries.get(address);
  if (entry?.partition.isOpen) {
    entry.accept(request);
    return;
  }
  const keyspace = keyspaceOf(address);
  const partition = keyspace && (partitions.get(keyspace.supervisor) ?? new Partition(keyspace));
  if (partition?.isOpen) partition.entryFor(address).accept(request);
  else if (request.caller !== undefined) request.caller.settle(Ending.Exited, "noproc");
  else
    log("warn", {}, `A message for ${describeAddress(address)} was dropped, as its supervisor has stopped`);
}

function keyspaceOf(address: string): Keyspace | undefined {
  const { version } = SharedTable;
  if (version !== known.version) known = { version, keyspaces: [] };
  for (const keyspace of known.keyspaces) if (address.startsWith(keyspace.prefix)) return keyspace;
  const found = here.id < 0 ? undefined : Keyspace.named(splitKeyedAddress(address)[0]);
  if (found !== undefined) known.keyspaces.push(found);
  return found;
}

function pidOfThread(thread: number): Pid {
  let pid = threadPids.get(thread);
  if (pid === undefined) {
    pid = pidFor(thread, thread, 0);
    threadPids.set(thread, pid);
  }
  return pid;
}

/** At a shutdown, before the servers end, so that none is started again. */
export function forgetKeys(): void {
  for (const partition of partitions.values()) partition.abort("shutdown");
  partitions.clear();
  entries.clear();
  threadPids.clear();
  known = { version: -1, keyspaces: [] };
}
