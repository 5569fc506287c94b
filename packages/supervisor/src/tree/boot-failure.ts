import { describe, rules } from "../../../runtime/src/internal.ts";

/** The exit reason of a supervisor whose start failed. */
export interface BootFailure {
  shutdown: { failedToStartChild: string; reason: unknown };
}

export function isBootFailure(reason: unknown): reason is BootFailure {
  return rules.isRecord(reason) && rules.isRecord(reason.shutdown) && "failedToStartChild" in reason.shutdown;
}

/** The ids down to the child at the bottom of a failed start, however deep it was, and that child's own reason. */
export function traceBootFailure(reason: unknown): { path: string[]; cause: unknown } {
  const path: string[] = [];
  let cause = reason;
  for (; isBootFailure(cause); cause = cause.shutdown.reason) path.push(cause.shutdown.failedToStartChild);
  return { path, cause };
}

/** A child's exit reason, for a person to read. */
export function describeReason(reason: unknown): string {
  const { path, cause } = traceBootFailure(reason);
  const culprit = path.length === 0 ? "" : `Child ${path.map(describe).join(" > ")} failed to start: `;
  return culprit + describe(cause);
}
