/** Makes one answer from those of several workers. */
import type { Finding } from "../http/source.ts";
import { reaches, type Status, worst } from "../status.ts";
import type { CheckState } from "../types.ts";

export type ByWorker<T> = [id: number, answer: T][];

/**
 * Requests go to every worker in turn, so the worst one decides. But a worker that is starting or stopping is left
 * out while another is in service, or replacing one worker would take them all out. For `live` it counts,
 * since it may be stuck, unless all that it lacks is a monitor.
 */
export function mergeFindings(findings: ByWorker<Finding>, own: Finding, isLive: boolean): Finding {
  // During an upgrade, only some of the workers may have a given probe or check.
  const knowing = findings.filter(([, { result }]) => result !== undefined);
  const inService = knowing.filter(
    ([, { isStartingOrStopping, hasMonitor, result }]) =>
      !isStartingOrStopping || (isLive && (hasMonitor || result?.snapshot.checks.threads !== undefined)),
  );
  const counted = inService.length > 0 ? inService : knowing;
  const checks = new Map<string, CheckState & { worker?: number }>();
  let status: Status = "ok";
  let deciding: Finding["result"];
  for (const [worker, { result }] of counted) {
    if (result === undefined) continue;
    status = worst(status, result.snapshot.status);
    if (deciding?.passes !== false) deciding = result;
    for (const [name, state] of Object.entries(result.snapshot.checks)) {
      const known = checks.get(name);
      if (known !== undefined && reaches(known.status, state.status)) continue;
      const message = state.message === undefined ? `worker ${worker}` : `worker ${worker}: ${state.message}`;
      checks.set(name, state.status === "ok" ? state : { ...state, worker, message });
    }
  }
  return {
    ...own,
    result: deciding && { ...deciding, snapshot: { status, checks: Object.fromEntries(checks) } },
    workers: findings.map(([id, { result }]) => ({
      id,
      level: result?.snapshot.status,
      counted: counted.some(([other]) => other === id),
    })),
    holdsAt: undefined,
  };
}

/** Gives each sample a `worker` label. Prometheus wants a family's samples together, under one heading. */
export function mergeMetrics(texts: ByWorker<string>): string {
  const families = new Map<string, { heading: Map<string, string>; samples: string[] }>();
  for (const [worker, text] of texts) {
    for (const line of text.split("\n")) {
      const [start, name] = line.match(/^(?:# \w+ )?(\w+)/) ?? [];
      if (start === undefined) continue;
      const family = families.get(name) ?? { heading: new Map<string, string>(), samples: [] };
      families.set(name, family);
      const rest = line.slice(start.length);
      if (start === name)
        family.samples.push(
          `${name}{worker="${worker}"${rest[0] === "{" ? `,${rest.slice(1)}` : `}${rest}`}`,
        );
      else family.heading.set(start, line);
    }
  }
  return [...families.values()]
    .map(({ heading, samples }) => `${[...heading.values(), ...samples].join("\n")}\n`)
    .join("");
}
