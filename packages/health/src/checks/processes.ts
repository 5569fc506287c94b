import { type Address, processInfo, whereis } from "../../../runtime/src/index.ts";
import { clock, describe, rules } from "../../../runtime/src/internal.ts";
import { Pool, Supervisor } from "../../../supervisor/src/index.ts";
import { type Verdict, verdict, worst } from "../status.ts";
import type { CheckFn } from "../types.ts";
import { amount, grade, type Levels, levelRules, percent } from "./levels.ts";

function notRunning(target: Address): Verdict {
  return verdict("outage", `${describe(target)} is not running`);
}

async function infoOf(target: Address): ReturnType<typeof processInfo> {
  const pid = whereis(target);
  return pid && processInfo(pid);
}

/** Passes if a name or pid is alive. */
export function process(target: Address): CheckFn {
  rules.checkArgument("checks.process", "target", target, rules.address);
  // A name never shows a dead process, so it needs no answer from a thread that may be busy.
  return async () =>
    Boolean(rules.pid.test(target) ? await infoOf(target) : whereis(target)) || notRunning(target);
}

/** Grades how many messages wait for a process; by default a warning at 1,000 and critical at 10,000. */
export function mailbox(target: Address, levels: Levels = {}): CheckFn {
  rules.checkArgument("checks.mailbox", "target", target, rules.address);
  rules.checkOptions("checks.mailbox", levels, levelRules(amount));
  const { warning = 1000, critical = 10_000 } = levels;
  return async () => {
    const depth = (await infoOf(target))?.mailbox;
    return depth === undefined
      ? notRunning(target)
      : verdict(grade(depth, { warning, critical }), `${depth} messages are waiting`, { depth });
  };
}

/** For `checks.supervisor`. */
export interface SupervisorCheckOptions {
  /** Restarts seen within the last `within` milliseconds. Default: a warning at 3. */
  restarts?: Levels;
  /** Default 60,000. */
  within?: number;
  /** Children that are not running. Default: a warning at 1. */
  stopped?: Levels;
}

/** Grades a supervisor of any kind by its recent restarts, and by its children that are not running. */
export function supervisor(target: Address, options: SupervisorCheckOptions = {}): CheckFn {
  rules.checkArgument("checks.supervisor", "target", target, rules.address);
  const levels = rules.shape(levelRules(amount));
  rules.checkOptions("checks.supervisor", options, {
    restarts: levels,
    within: rules.interval,
    stopped: levels,
  });
  const { restarts = { warning: 3 }, within = 60_000, stopped = { warning: 1 } } = options;
  let seen = { pid: "", total: 0 };
  let recent: { time: number; count: number }[] = [];
  return async () => {
    const pid = whereis(target);
    if (pid === undefined) return notRunning(target);
    const [total, { specs, active }] = await Promise.all([
      Supervisor.countRestarts(pid),
      Supervisor.countChildren(pid),
    ]);
    const fresh = { time: clock(), count: total - (seen.pid === pid ? seen.total : 0) };
    recent = [...recent, fresh].filter(({ time, count }) => count > 0 && fresh.time - time < within);
    seen = { pid, total };
    const data = { restarts: recent.reduce((sum, { count }) => sum + count, 0), stopped: specs - active };
    const status = worst(grade(data.restarts, restarts), grade(data.stopped, stopped));
    return verdict(
      status,
      `${data.restarts} recent restarts, and ${data.stopped} children not running`,
      data,
    );
  };
}

/** Grades a pool's tasks and waiters as a share of its limit; by default a warning at 0.9. */
export function pool(target: Address, levels: Levels = { warning: 0.9 }): CheckFn {
  rules.checkArgument("checks.pool", "target", target, rules.address);
  rules.checkOptions("checks.pool", levels, levelRules(amount));
  return () => {
    const { limit, usage, queued } = Pool.stats(target);
    const saturation = (usage + queued) / limit;
    return verdict(grade(saturation, levels), `It is ${percent(saturation)} full`, { limit, usage, queued });
  };
}
