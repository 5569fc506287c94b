/** How the host answers `stats`, `processInfo` and `consult`, for any thread. */
import {
  Field,
  HOST,
  here,
  isDedicated,
  isHeld,
  processesOn,
  read,
  threadIn,
} from "../memory/thread-table.ts";
import { answerHere, type Question, type Testimony } from "../observe/consult.ts";
import { describeProcess, type SchedulerStats } from "../observe/inspect.ts";
import { homeOf } from "../process/pid.ts";
import { totalProcesses } from "../process/table.ts";
import { catchUp } from "../transport/pump.ts";
import type { GuestRecord } from "./guest-record.ts";
import type { HostControl } from "./role.ts";

/** `stats` matters most when a thread is held, so it soon makes do with that thread's last known heap. */
const STATS_PATIENCE_MS = 250;
const INFO_PATIENCE_MS = 5000;
/** A thread that has been held for this long is not asked at all, lest questions pile up on it. */
const HELD_MS = 500;

export function inquiries(
  guests: Map<number, GuestRecord>,
): Pick<HostControl, "stats" | "processInfo" | "consult"> {
  function schedulerStats(id: number): SchedulerStats {
    const guest = guests.get(threadIn(id + 1));
    return {
      id,
      processes: processesOn(id + 1),
      utilization: guest?.thread?.utilization() ?? 0,
      heapUsed: guest?.heapUsed ?? 0,
    };
  }

  async function refresh(guest: GuestRecord): Promise<void> {
    const heapUsed = await guest.ask((control) => control.heapUsed(), STATS_PATIENCE_MS);
    if (typeof heapUsed === "number") guest.heapUsed = heapUsed;
  }

  async function hear(guest: GuestRecord, question: Question): Promise<Testimony<unknown>[]> {
    const answer =
      read(guest.id, Field.Booted) === 1 && isHeld(guest.id, HELD_MS)
        ? "unanswered"
        : await guest.ask((control) => control.answer(question), question.patience);
    return answer === "lost"
      ? []
      : [{ thread: guest.id, answer: answer === "unanswered" ? undefined : answer }];
  }

  return {
    async consult(question) {
      await catchUp();
      const asked = [...guests.values()].filter(
        ({ id }) => !isDedicated(id) || (question.asksDedicated && processesOn(id) > 0),
      );
      const [others, answer] = await Promise.all([
        Promise.all(asked.map((guest) => hear(guest, question))),
        answerHere(question),
      ]);
      return [{ thread: HOST, answer }, ...others.flat()];
    },

    async stats() {
      await catchUp();
      await Promise.all([...guests.values()].map(refresh));
      const schedulers = Array.from({ length: here.schedulers }, (_, id) => schedulerStats(id));
      return { processes: totalProcesses(), schedulers };
    },

    async processInfo(pid) {
      // This also picks up any request to start the pid's thread.
      await catchUp();
      if (homeOf(pid) === HOST) return describeProcess(pid);
      const info = await guests
        .get(homeOf(pid))
        ?.ask((control) => control.processInfo(pid), INFO_PATIENCE_MS);
      return info === "lost" ? undefined : info;
    },
  };
}
