import { Health } from "hornbeam/health";
import { expect } from "vitest";

/** Runs a check once, and gives every state that it made. */
export async function statesOf(run, options?) {
  const monitor = await Health.start({
    checks: { it: { run, every: "request", timeout: 30_000, ...options } },
  });
  const { checks: states } = await Health.refresh(monitor);
  await Health.stop(monitor);
  return states;
}
export const stateOf = async (run, options?) => (await statesOf(run, options)).it;
export const statusOf = async (run, options?) => (await stateOf(run, options)).status;
export const statusesOf = (...all) => Promise.all(all.map((check) => statusOf(check)));

/** Runs a check `count` times, each of which must time out. */
export async function timeOut(run, count, timeout = 20) {
  const reasons = [];
  while (reasons.length < count) reasons.push((await stateOf(run, { timeout })).reason);
  expect(reasons).toEqual(Array(count).fill("timeout"));
}
