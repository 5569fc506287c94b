/** The bodies of the probes and of /healthz. */
import { printable } from "../../../runtime/src/internal.ts";
import { reaches, type Status } from "../status.ts";
import type { CheckState, Snapshot } from "../types.ts";

/** Leaves out whatever the checks or their authors wrote. */
export function withoutDetails({ status, checks }: Snapshot): Snapshot {
  const bare = ({ message: _, data: __, description: ___, documentationUrl: ____, ...state }: CheckState) =>
    state;
  return {
    status,
    checks: Object.fromEntries(Object.entries(checks).map(([name, state]) => [name, bare(state)])),
  };
}

export function probeText(title: string, { checks }: Snapshot, failAt: Status, passes: boolean): string {
  const lines = Object.entries(checks).map(([name, { status, message }]) => {
    const line = reaches(status, failAt) ? `[-]${name} failed` : `[+]${name} ok`;
    return printable(message === undefined ? line : `${line}: ${message}`);
  });
  return `${[...lines, printable(`${title} check ${passes ? "passed" : "failed"}`)].join("\n")}\n`;
}

export function shortJson({ checks }: Snapshot, failAt: Status): object {
  return Object.fromEntries(
    Object.entries(checks).map(([name, { status }]) => [name, reaches(status, failAt) ? "FAIL" : "PASS"]),
  );
}

/** `application/health+json`. The finer status is in `level`. */
export function healthJson(snapshot: Snapshot, failAt: Status, about: object): object {
  const coarse = (status: Status) => (reaches(status, failAt) ? "fail" : status === "ok" ? "pass" : "warn");
  const time = (ms: number | undefined) => (ms === undefined ? undefined : new Date(ms).toISOString());
  const checks = Object.entries(snapshot.checks).map(
    ([name, { status, message, data, lastRun, lastSuccess, firstFailure, ...rest }]) => [
      name,
      [
        {
          status: coarse(status),
          level: status,
          time: time(lastRun ?? Date.now()),
          output: message,
          observedValue: data,
          lastSuccess: time(lastSuccess),
          firstFailure: time(firstFailure),
          ...rest,
        },
      ],
    ],
  );
  return {
    status: coarse(snapshot.status),
    level: snapshot.status,
    ...about,
    checks: Object.fromEntries(checks),
  };
}
