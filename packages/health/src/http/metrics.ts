/** Prometheus's text format, version 0.0.4. */
import { type SchedulerStats, type Stats, stats } from "../../../runtime/src/index.ts";
import { Timeout, totalProcesses } from "../../../runtime/src/internal.ts";
import { Pool, type PoolStats } from "../../../supervisor/src/index.ts";
import { publishedStates, type View } from "../monitor/view.ts";
import { STATUSES } from "../status.ts";
import type { CheckState } from "../types.ts";

/**
 * How long to wait for scheduler figures, which come through the main thread. If it is blocked, the other metrics
 * are served without them.
 */
const STATS_TIMEOUT_MS = 500;

type Sample = [label: string | undefined, value: number | undefined];

function family(
  name: string,
  type: "gauge" | "counter",
  help: string,
  labelName: string,
  samples: Sample[],
): string {
  const escaped = (label: string) => label.toWellFormed().replace(/[\\"]/g, "\\$&").replaceAll("\n", "\\n");
  const lines = samples
    .filter(([, value]) => value !== undefined)
    .map(
      ([label, value]) =>
        `hornbeam_${name}${label === undefined ? "" : `{${labelName}="${escaped(label)}"}`} ${value}\n`,
    );
  return lines.length === 0
    ? ""
    : `# HELP hornbeam_${name} ${help}\n# TYPE hornbeam_${name} ${type}\n${lines.join("")}`;
}

let asking: Promise<Stats | undefined> | undefined;

/** Concurrent callers share one request, so that scrapes cannot pile up behind a blocked thread. */
export function recentStats(): Promise<Stats | undefined> {
  asking ??= stats().finally(() => {
    asking = undefined;
  });
  return new Promise((resolve) => {
    const timer = new Timeout(() => resolve(undefined)).set(STATS_TIMEOUT_MS);
    asking?.then(resolve, () => resolve(undefined)).finally(() => timer.cancel());
  });
}

export async function metricsText(view: View | undefined): Promise<string> {
  const { schedulers = [], taskThreads = [] } = (await recentStats()) ?? {};
  const snapshot = view?.read(undefined).snapshot;
  const pools = Pool.list().map(({ pid, name }) => [name ?? pid, Pool.stats(pid)] as const);
  const one = (value: number | undefined): Sample[] => [[undefined, value]];
  const eachCheck = (figure: (state: CheckState) => number | undefined) =>
    Object.entries(snapshot?.checks ?? {}).map(([name, state]): Sample => [name, figure(state)]);
  const eachPool = (figure: keyof PoolStats) =>
    pools.map(([name, pool]): Sample => [name, pool[figure] as number]);
  const eachThread = (threads: SchedulerStats[], figure: "utilization" | "heapUsed") =>
    threads.map((thread): Sample => [String(thread.id), thread[figure]]);
  const scale = "0 is ok, 1 minor, 2 major and 3 outage.";
  return [
    family(
      "health_status",
      "gauge",
      `Overall status. ${scale}`,
      "",
      one(STATUSES.indexOf(snapshot?.status ?? "outage")),
    ),
    family(
      "health_check_status",
      "gauge",
      `A check's own status. ${scale}`,
      "check",
      eachCheck(({ status }) => STATUSES.indexOf(status)),
    ),
    family(
      "health_check_runs_total",
      "counter",
      "Results so far.",
      "check",
      eachCheck(({ runs }) => runs),
    ),
    family(
      "health_check_failures",
      "gauge",
      "Failures in a row.",
      "check",
      eachCheck(({ failures }) => failures),
    ),
    family(
      "health_check_duration_seconds",
      "gauge",
      "How long the last run took.",
      "check",
      eachCheck(({ duration }) => duration && duration / 1000),
    ),
    family("processes", "gauge", "Processes alive on all threads.", "", one(totalProcesses())),
    family(
      "restarts_total",
      "counter",
      "Restarts by any supervisor.",
      "",
      one(view && Number(publishedStates.get(`${view.pid}restarts`) ?? 0)),
    ),
    family(
      "scheduler_utilization_ratio",
      "gauge",
      "Share of recent time that a scheduler was busy.",
      "scheduler",
      eachThread(schedulers, "utilization"),
    ),
    family(
      "scheduler_heap_used_bytes",
      "gauge",
      "A scheduler's heap in use.",
      "scheduler",
      eachThread(schedulers, "heapUsed"),
    ),
    family(
      "task_thread_utilization_ratio",
      "gauge",
      "Share of recent time that a task thread was busy.",
      "thread",
      eachThread(taskThreads, "utilization"),
    ),
    family(
      "task_thread_heap_used_bytes",
      "gauge",
      "A task thread's heap in use.",
      "thread",
      eachThread(taskThreads, "heapUsed"),
    ),
    family("pool_limit", "gauge", "A pool's limit.", "pool", eachPool("limit")),
    family("pool_usage", "gauge", "Tasks running in a pool.", "pool", eachPool("usage")),
    family("pool_queued", "gauge", "Callers waiting for a pool.", "pool", eachPool("queued")),
    family("pool_accepted_total", "counter", "Tasks that a pool admitted.", "pool", eachPool("accepted")),
    family("pool_rejected_total", "counter", "Tasks that a pool refused.", "pool", eachPool("rejected")),
  ].join("");
}
