import type { Rng } from "@ballast-rl/core";
import { cressieRead, setKernel } from "@ballast-rl/robust-sets";
import { ballOf, type Settings } from "./options.js";

/** A batch of two million draws comes up less than once in a million batches. */
const TOP_LEVEL = 20;

/**
 * An unbiased estimate of a worst mean. The worst mean of a sample is biased, so a batch of 2^(N + 1) outcomes, for a
 * geometric N, measures how that bias changes when a sample doubles, and the changes add up over N.
 *
 * Liu et al., "Distributionally Robust Q-Learning".
 */
export function multilevelEstimator(settings: Settings, rng: Rng): (drawOutcome: () => number) => number {
  const { radius, order = 1 } = ballOf(settings);
  const { levelChance } = settings;
  const kernel = setKernel(cressieRead(radius, order));
  const ids = new Uint32Array(0);
  const scratch: Float64Array[][] = [];
  const buffers = (level: number): Float64Array[] => {
    scratch[level] ??= [0, 2 ** -level, 0].map((fill) => new Float64Array(2 ** level).fill(fill));
    return scratch[level];
  };
  const worstMean = (values: Float64Array, level: number): number => {
    const [, probabilities, worst] = buffers(level);
    return level === 0
      ? values[0]
      : kernel({ count: values.length, values, probabilities, radius, offset: 0, ids }, worst);
  };
  return (drawOutcome) => {
    let level = 0;
    while (level < TOP_LEVEL && rng.uniform() >= levelChance) level++;
    const [all] = buffers(level + 1);
    for (let at = 0; at < all.length; at++) all[at] = drawOutcome();
    const halves = worstMean(all.subarray(0, 2 ** level), level) + worstMean(all.subarray(2 ** level), level);
    return all[0] + (worstMean(all, level + 1) - halves / 2) / (levelChance * (1 - levelChance) ** level);
  };
}
