import { clearInterval, setInterval } from "node:timers";

const STEPS = 5;
/** Node fires a longer timer at once. */
const LONGEST_STEP_MS = 2 ** 31 - 1;

/**
 * Calls `giveUp` once another thread has had `ms` to answer, unless the result is called first. The time is counted in
 * steps, so that a pause of this thread or of the machine uses up only one: a single timer would fire before an answer
 * that was waiting had been read.
 */
export function setSteppedTimeout(ms: number, giveUp: () => void): () => void {
  let left = STEPS;
  const stop = () => clearInterval(timer);
  const timer = setInterval(
    () => {
      if (--left > 0) return;
      stop();
      giveUp();
    },
    Math.min(ms / STEPS, LONGEST_STEP_MS),
  );
  return stop;
}
