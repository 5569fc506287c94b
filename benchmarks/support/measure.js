const RUNS = 5;

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The CPU time of the latest five runs, over the time that they took. */
export const lastSample = { cores: 0 };

/** One warm-up, then the figure of each of five runs. */
export async function sample(once) {
  await once();
  const figures = [];
  const [start, before] = [performance.now(), process.cpuUsage()];
  while (figures.length < RUNS) figures.push(await once());
  const { user, system } = process.cpuUsage(before);
  lastSample.cores = (user + system) / 1000 / (performance.now() - start);
  return figures;
}

export async function secondsFor(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** Operations a second, for `work` that does `count` of them. */
export function rate(count, work) {
  return sample(async () => count / (await secondsFor(work)));
}

/** A fast wrong answer is no result. */
export function check(actual, expected) {
  if (actual !== expected) throw new Error(`Wrong answer: ${actual} instead of ${expected}`);
}
