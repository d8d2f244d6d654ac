import type { Rng, TabularMdp } from "@ballast-rl/core";
import { drawGamma } from "@ballast-rl/dynamics-tabular";

/** Below this mean, adding up the probabilities of 0, 1, 2, … is quickest. */
const SMALL_MEAN = 30;

/**
 * An exact binomial draw. It counts the uniform draws below `chance` without making them: the one whose rank is
 * expected there has a beta distribution, and settles all those on one side of it.
 */
export function binomial(trials: number, chance: number, rng: Rng): number {
  if (chance > 0.5) return trials - binomial(trials, Math.max(0, 1 - chance), rng);
  if (trials * chance >= SMALL_MEAN) {
    const rank = Math.floor((trials + 1) * chance);
    const below = drawGamma(rank, rng);
    const middle = below / (below + drawGamma(trials + 1 - rank, rng));
    if (middle > chance) return binomial(rank - 1, chance / middle, rng);
    return rank + binomial(trials - rank, (chance - middle) / (1 - middle), rng);
  }
  let mass = Math.exp(trials * Math.log1p(-chance));
  let count = 0;
  for (let left = rng.uniform() - mass; left > 0 && mass > 0 && count < trials; left -= mass) {
    mass *= ((trials - count) / ++count) * (chance / (1 - chance));
  }
  return count;
}

/** The mean of `values` over fresh draws of a pair's next state. Drawing counts makes the cost the same for any number. */
export function sampleMean(mdp: TabularMdp, pair: number, values: Float64Array, draws: number, rng: Rng): number {
  const last = mdp.pairOffsets[pair + 1] - 1;
  let [left, share, sum] = [draws, 1, 0];
  for (let t = mdp.pairOffsets[pair]; left > 0; t++) {
    const count =
      t === last || share <= mdp.probabilities[t] ? left : binomial(left, mdp.probabilities[t] / share, rng);
    sum += count * values[mdp.successors[t]];
    left -= count;
    share -= mdp.probabilities[t];
  }
  return sum / draws;
}
