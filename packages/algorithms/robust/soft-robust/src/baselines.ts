import type { TabularMdp } from "@ballast-rl/core";
import { acrossModels, type Caution } from "@ballast-rl/planning";
import { distortion, riskValue, valueAtRisk } from "@ballast-rl/risk";
import { l1 } from "@ballast-rl/robust-sets";
import type { Belief } from "./backup.js";

/** A union bound: if each pair fails with this chance, all hold together but for `level`. */
const levelPerPair = ({ models, level }: Belief): number => level / models[0].pairActions.length;

/**
 * Bayesian credible regions: an L1 ball around each pair of the mean model that holds nearly all the models.
 * `weight` shrinks the balls.
 */
export function credibleRegions(belief: Belief, centre: TabularMdp): Caution {
  const { models, shares, weight } = belief;
  const gaps = new Float64Array(centre.states.length);
  const add = ({ pairOffsets, successors, probabilities }: TabularMdp, pair: number, sign: number): void => {
    for (let t = pairOffsets[pair]; t < pairOffsets[pair + 1]; t++) gaps[successors[t]] += sign * probabilities[t];
  };
  const radii = Float64Array.from(centre.pairActions, (_, pair) => {
    const reached = centre.successors.subarray(centre.pairOffsets[pair], centre.pairOffsets[pair + 1]);
    const distances = models.map((model, m) => {
      if (shares[m] === 0) return 0;
      add(centre, pair, 1);
      add(model, pair, -1);
      let distance = 0;
      for (const to of reached) {
        distance += Math.abs(gaps[to]);
        gaps[to] = 0;
      }
      return distance;
    });
    return weight * riskValue(valueAtRisk(1 - levelPerPair(belief)), distances, shares);
  });
  return { ambiguity: l1(0), radii };
}

/** RSVF: backs up a low quantile of each pair's values across the models. `weight` blends that with their mean. */
export function valueQuantiles(belief: Belief): Caution {
  const { models, shares, weight } = belief;
  const level = levelPerPair(belief);
  const blend = distortion((share) => (1 - weight) * share + (share >= level ? weight : 0));
  return { backup: acrossModels(models, blend, shares) };
}
