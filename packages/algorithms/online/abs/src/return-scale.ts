import type { Trial } from "./search.js";

/** The largest size of a discounted return from any step. After a time limit, the last reward is taken to go on. */
function largestValue(trials: readonly Trial[], discount: number): number {
  let largest = 0;
  for (const { rewards, terminated } of trials.flatMap(({ trajectories }) => trajectories)) {
    let value = terminated ? 0 : rewards[rewards.length - 1] / (1 - discount);
    for (let step = rewards.length - 1; step >= 0; step--) {
      value = rewards[step] + discount * value;
      largest = Math.max(largest, Math.abs(value));
    }
  }
  return largest;
}

/**
 * A divisor that keeps the trials' values well within the ±1 of a critic's tanh. The current one is kept while it
 * serves, since the critics must learn their values again after each change.
 */
export function suitableScale(current: number, trials: readonly Trial[], discount: number): number {
  const largest = largestValue(trials, discount);
  return largest > 0.1 * current && largest < 0.9 * current ? current : 2 * largest || current || 1;
}
