/**
 * Chooses which of the deliveries that are possible comes next, by probabilistic concurrency testing (PCT; Burckhardt
 * and others, 2010). Each pair of sender and receiver gets a random priority, and the highest goes first, so a pair with
 * a low one is delayed for as long as anything else can happen. At a few random steps, the pair that has just gone drops
 * to the lowest. A bug that needs d orderings among n pairs and k steps is then hit with odds of at least 1 / (n·k^(d−1)).
 *
 * A seed must decide its run alone, so it also guesses k. One seed in four chooses uniformly instead, which is better at
 * bugs that need many pairs to take turns.
 */
import { seededRandom } from "./random.ts";

const MOST_DROPS = 3;
/** The guesses at the number of steps are spread evenly over the powers of two between these. */
const FEWEST_STEPS = 8;
const MOST_STEPS = 512;

export class Search {
  readonly #random: () => number;
  readonly #isUniform: boolean;
  readonly #priorities = new Map<string, number>();
  readonly #dropsAt = new Set<number>();
  #choices = 0;

  constructor(seed: number) {
    const random = seededRandom(seed, "order");
    this.#random = random;
    this.#isUniform = seed % 4 === 0;
    const steps = FEWEST_STEPS * (MOST_STEPS / FEWEST_STEPS) ** random();
    for (let drops = Math.floor(random() * (MOST_DROPS + 1)); drops > 0; drops--)
      this.#dropsAt.add(Math.floor(random() * steps));
  }

  /** The index of one of `options`. */
  choose(options: readonly { pair: string }[]): number {
    if (options.length === 1) return 0;
    if (this.#isUniform) return Math.floor(this.#random() * options.length);
    let [best, highest] = [0, -Infinity];
    for (let index = 0; index < options.length; index++) {
      const priority = this.#priorityOf(options[index].pair);
      if (priority > highest) [best, highest] = [index, priority];
    }
    if (this.#dropsAt.has(this.#choices++)) this.#priorities.set(options[best].pair, -this.#choices);
    return best;
  }

  tossCoin(): boolean {
    return this.#random() < 0.5;
  }

  #priorityOf(pair: string): number {
    let priority = this.#priorities.get(pair);
    if (priority === undefined) {
      priority = this.#random();
      this.#priorities.set(pair, priority);
    }
    return priority;
  }
}
