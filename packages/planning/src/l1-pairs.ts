import type { TabularMdp } from "@ballast-rl/core";
import type { PairBackup } from "./backup.js";

const MOST_SUCCESSORS = 32;

/**
 * `general`, for a plain L1 ball on the model's support, with a quicker way to a short row's value: its mean, less what
 * moving half the radius from the highest outcomes to the lowest costs. The worst distribution is never written out.
 */
export function l1Pairs(
  mdp: TabularMdp,
  discount: number,
  radiusOf: (pair: number) => number,
  general: PairBackup,
): PairBackup {
  const { pairOffsets, successors, probabilities, rewards } = mdp;
  const outcomes = new Float64Array(MOST_SUCCESSORS);
  const value: PairBackup["value"] = (pair, values, moves, share) => {
    const start = pairOffsets[pair];
    const count = pairOffsets[pair + 1] - start;
    if (moves || count > MOST_SUCCESSORS) return general.value(pair, values, moves, share);
    let mean = 0;
    let floor = Infinity;
    for (let i = 0; i < count; i++) {
      const outcome = rewards[start + i] + discount * values[successors[start + i]];
      outcomes[i] = outcome;
      mean += probabilities[start + i] * outcome;
      if (outcome < floor) floor = outcome;
    }
    for (let left = radiusOf(pair) / 2; ; ) {
      let highest = 0;
      let top = floor;
      for (let i = 0; i < count; i++) {
        if (outcomes[i] > top) {
          top = outcomes[i];
          highest = i;
        }
      }
      const fall = top - floor;
      if (!(fall > 0)) return floor;
      const held = probabilities[start + highest];
      if (left < held) return mean - left * fall;
      mean -= held * fall;
      left -= held;
      outcomes[highest] = floor;
    }
  };
  return { ...general, value };
}
