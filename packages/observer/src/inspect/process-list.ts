import { type Pid, processInfo } from "../../../runtime/src/index.ts";
import { clusterNodes, hasCode, homeOf, isForeign, placeOf, rules } from "../../../runtime/src/internal.ts";
import type { Inspection } from "../reports.ts";
import type { ListOptions, ProcessList, ProcessSummary } from "../types.ts";
import { askThreads } from "./ask.ts";

const LIST_OPTIONS = {
  sort: rules.oneOf("mailbox", "activity", "cpuTime"),
  search: rules.rule("a string", (value) => typeof value === "string"),
  limit: rules.limit(1),
};

/** A scan shares its thread with the program, so among very many busy processes it takes a while. */
const SCAN_TIMEOUT_MS = 5000;

/** The processes of this node with the deepest mailboxes, or the most messages or CPU time. It works from any thread. */
export async function listProcesses(options?: ListOptions): Promise<ProcessList> {
  rules.checkOptions("listProcesses", options, LIST_OPTIONS);
  const { sort = "mailbox", search = "", limit = 100 } = options ?? {};
  const replies = await askThreads("scan", { sort, search, limit }, { timeout: SCAN_TIMEOUT_MS });
  const scans = replies.flatMap(({ answer }) => answer ?? []);
  const tieBreak = sort === "mailbox" ? "activity" : "mailbox";
  const order = (a: ProcessSummary, b: ProcessSummary) => b[sort] - a[sort] || b[tieBreak] - a[tieBreak];
  return {
    processes: scans
      .flatMap(({ top }) => top)
      .sort(order)
      .slice(0, limit),
    matched: scans.reduce((sum, { matched }) => sum + matched, 0),
    unanswered: replies.filter(({ answer }) => answer === undefined).map(({ thread }) => placeOf(thread)),
  };
}

export async function inspect(pid: Pid): Promise<Inspection> {
  if (isForeign(pid) && clusterNodes().length > 0) return "elsewhere";
  // Read before asking, since a task that begins meanwhile may be in no thread's answer.
  const home = homeOf(pid);
  const reply = (await askThreads("detail", pid)).find(({ thread }) => thread === home);
  if (reply === undefined) return placeOf(home) === "task" ? inspectWithoutThread(pid) : "ended";
  if (reply.answer === undefined) return reply.taskThread === undefined ? "blocked" : "busy";
  return reply.answer ?? "ended";
}

/** A task with no thread has either not begun or ended. Only the thread that started it knows which. */
async function inspectWithoutThread(pid: Pid): Promise<Inspection> {
  if (!rules.pid.test(pid)) return "ended";
  try {
    return (await processInfo(pid)) === undefined ? "ended" : "queued";
  } catch (error) {
    if (hasCode(error, "timeout")) return "blocked";
    throw error;
  }
}
