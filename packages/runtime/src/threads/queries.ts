/** How the host answers `stats`, `processInfo` and `queryThreads`, for any thread. */

import type { Pid } from "../base/types.ts";
import { describeProcess, type SchedulerStats } from "../inspect/process-info.ts";
import { answerHere, type Query, type ThreadReply } from "../inspect/query.ts";
import { creatorOf, homeOf } from "../memory/pid.ts";
import {
  Field,
  HOST,
  here,
  isBlocked,
  isDedicated,
  isTaskThread,
  processesOn,
  read,
  slotOf,
  threadIn,
  UNCLAIMED,
} from "../memory/thread-table.ts";
import { taskSlots } from "../placement/task-threads.ts";
import { totalProcesses } from "../process/table.ts";
import { catchUp } from "../transport/pump.ts";
import type { GuestRecord } from "./guest-record.ts";
import type { HostControl } from "./role.ts";

/** `stats` matters most when a thread is blocked, so after this long it uses that thread's last known heap size. */
const STATS_TIMEOUT_MS = 250;
const INFO_TIMEOUT_MS = 5000;
/** A thread that has been blocked for this long is not asked at all, so that queries do not pile up on it. */
const BLOCKED_MS = 500;

export function hostQueries(
  guests: Map<number, GuestRecord>,
): Pick<HostControl, "stats" | "processInfo" | "queryThreads"> {
  function statsOf(slot: number, id: number): SchedulerStats {
    const guest = guests.get(threadIn(slot));
    return {
      id,
      processes: processesOn(slot),
      utilization: guest?.thread?.utilization() ?? 0,
      heapUsed: guest?.heapUsed ?? 0,
    };
  }

  async function refresh(guest: GuestRecord): Promise<void> {
    if (read(guest.id, Field.Booted) === 1 && isBlocked(guest.id, STATS_TIMEOUT_MS)) return;
    const heapUsed = await guest.ask((control) => control.heapUsed(), STATS_TIMEOUT_MS);
    if (typeof heapUsed === "number") guest.heapUsed = heapUsed;
  }

  async function askGuest(guest: GuestRecord, query: Query): Promise<ThreadReply<unknown>[]> {
    const isLongBlocked = () => read(guest.id, Field.Booted) === 1 && isBlocked(guest.id, BLOCKED_MS);
    // A task thread that blocks may well stay so, and is not worth the whole timeout.
    const giveUpIf = isTaskThread(guest.id) ? isLongBlocked : undefined;
    const answer = isLongBlocked()
      ? "unanswered"
      : await guest.ask((control) => control.answer(query), query.timeout, giveUpIf);
    return answer === "lost" ? [] : [replyOf(guest.id, answer === "unanswered" ? undefined : answer)];
  }

  async function describeOn(thread: number, pid: Pid): ReturnType<HostControl["processInfo"]> {
    if (thread === HOST) return describeProcess(pid);
    const info = await guests.get(thread)?.ask((control) => control.processInfo(pid), INFO_TIMEOUT_MS);
    return info === "lost" ? undefined : info;
  }

  return {
    async queryThreads(query) {
      await catchUp();
      const asked = [...guests.values()].filter(
        ({ id }) => !isDedicated(id) || (query.asksDedicated && processesOn(id) > 0),
      );
      const [others, answer] = await Promise.all([
        Promise.all(asked.map((guest) => askGuest(guest, query))),
        answerHere(query),
      ]);
      return [replyOf(HOST, answer), ...others.flat()];
    },

    async stats() {
      await catchUp();
      await Promise.all([...guests.values()].map(refresh));
      const schedulers = Array.from({ length: here.schedulers }, (_, id) => statsOf(id + 1, id));
      const taskThreads = taskSlots().flatMap((slot, id) =>
        guests.has(threadIn(slot)) ? [statsOf(slot, id)] : [],
      );
      return { processes: totalProcesses(), schedulers, taskThreads };
    },

    async processInfo(pid) {
      // This also picks up any request to start the pid's thread.
      await catchUp();
      const home = homeOf(pid);
      if (home !== UNCLAIMED) return describeOn(home, pid);
      // Only its creator knows an offer that is unclaimed, and it may be claimed while that thread is being asked.
      const info = await describeOn(creatorOf(pid), pid);
      return info ?? (homeOf(pid) === UNCLAIMED ? undefined : describeOn(homeOf(pid), pid));
    },
  };
}

function replyOf(thread: number, answer: unknown): ThreadReply<unknown> {
  const taskThread = isTaskThread(thread) ? taskSlots().indexOf(slotOf(thread)) : undefined;
  return { thread, taskThread, processes: processesOn(thread), answer };
}
