import { type Occupancy, occupancyOf } from "@ballast-rl/planning";
import { type ModelSet, modelAt, pullBack } from "./model-set.js";

/** A policy, and the models that it must face. */
export interface Contest {
  readonly set: ModelSet;
  readonly policy: Float64Array;
  readonly discount: number;
}

/** A policy's return J in one model of a set, with its gradients. */
export interface Standing extends Occupancy {
  /** The model's parameters ξ. */
  readonly point: Float64Array;
  /** dJ/dξ. */
  readonly gradient: Float64Array;
  /** dJ/dπ, less a constant in each state: the state's visits times Q - V. */
  readonly advantages: Float64Array;
}

/** dJ/dP(s' | s, a) = visits(s) · π(a | s) · (r + γ V(s')). Lemma 3.4. */
export function standingAt({ set, policy, discount }: Contest, point: Float64Array): Standing {
  const mdp = modelAt(set, point);
  const { stateOffsets, pairOffsets, successors, probabilities, rewards } = mdp;
  const occupancy = occupancyOf(mdp, policy, discount);
  const { values, visits } = occupancy;
  const slopes = new Float64Array(successors.length);
  const advantages = new Float64Array(policy.length);
  for (let state = 0; state < values.length; state++) {
    for (let pair = stateOffsets[state]; pair < stateOffsets[state + 1]; pair++) {
      for (let t = pairOffsets[pair]; t < pairOffsets[pair + 1]; t++) {
        // A pair's probabilities always sum to 1, so taking V(s) from all its outcomes changes nothing but rounding.
        const gain = visits[state] * (rewards[t] + discount * values[successors[t]] - values[state]);
        slopes[t] = policy[pair] * gain;
        advantages[pair] += probabilities[t] * gain;
      }
    }
  }
  return { ...occupancy, point, gradient: pullBack(set, slopes), advantages };
}
