/**
 * What a node understands beyond the first release's protocol. Each lists its features in the `detail` of its Hello,
 * which that release ignores, and is then sent only what it has listed. Features of other nodes that are unknown here
 * are ignored.
 */

/**
 * - "contexts": a request and a start may carry the values of `defineContext`.
 * - "iterate": a start may be for `Task.iterate`, whose values come in Progress frames and whose receipts go in Internal ones.
 */
export const FEATURES = ["contexts", "iterate"] as const;

export type Features = ReadonlySet<(typeof FEATURES)[number]>;

export function featuresIn(helloDetail: unknown): Features {
  return new Set(FEATURES.filter((feature) => Array.isArray(helloDetail) && helloDetail.includes(feature)));
}
