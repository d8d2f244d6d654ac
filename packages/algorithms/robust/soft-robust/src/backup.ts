import type { TabularMdp } from "@ballast-rl/core";
import { acrossModels, againstReplies, type BackupFactory, bestMix, type Reply } from "@ballast-rl/planning";
import { meanCvar, outcomesOf, type RiskMeasure, riskKernel } from "@ballast-rl/risk";

/**
 * The soft-robust criterion weighs the usual model against the bad ones:
 *
 *     SR[Z] = (1 - weight) · mean of Z + weight · mean of the worst `level` share of Z
 *
 * where Z is a value in each plausible model. The paper's λ is `weight`, and its α is 1 - `level`.
 *
 * Lobo, Ghavamzadeh and Petrik, "Soft-Robust Algorithms for Batch Reinforcement Learning", Eq. 3.1.
 */
export interface Dial {
  readonly level: number;
  readonly weight: number;
}

export const softRobustRisk = ({ level, weight }: Dial): RiskMeasure => meanCvar(level, weight);

/** Plausible models, their probabilities, and how to weigh them. */
export interface Belief extends Dial {
  readonly models: readonly TabularMdp[];
  readonly shares: Float64Array;
  readonly discount: number;
}

/** The adversary at one state. It reweighs the models, once it has seen the mix of actions. Eq. 4.2. */
export class Reweigher {
  /** The models' weights in the last reply. */
  readonly weights: Float64Array;
  private readonly outcomes: ReturnType<typeof outcomesOf>;
  private readonly kernel: ReturnType<typeof riskKernel>;

  constructor(dial: Dial, shares: Float64Array) {
    this.outcomes = outcomesOf(shares, shares);
    this.weights = new Float64Array(shares.length);
    this.kernel = riskKernel(softRobustRisk(dial));
  }

  /** `q` holds each model's action values, model by model. */
  replyTo(q: Float64Array): Reply {
    const { outcomes, weights } = this;
    const actions = q.length / weights.length;
    return (mix, worth) => {
      outcomes.values.fill(0);
      for (let a = 0; a < actions; a++) {
        if (mix[a] > 0) for (let m = 0; m < weights.length; m++) outcomes.values[m] += mix[a] * q[m * actions + a];
      }
      this.kernel(outcomes, weights);
      for (let a = 0; a < actions; a++) {
        worth[a] = 0;
        for (let m = 0; m < weights.length; m++) worth[a] += weights[m] * q[m * actions + a];
      }
    };
  }

  /** SR of each action on its own. */
  eachAction(q: Float64Array): Float64Array {
    const { outcomes, weights } = this;
    return new Float64Array(q.length / weights.length).map((_, action, { length }) => {
      for (let m = 0; m < weights.length; m++) outcomes.values[m] = q[m * length + action];
      return this.kernel(outcomes, weights);
    });
  }

  /** The backup at one state: the best mix of actions for `s`, Eq. 4.8, or the best single action for `sa`. */
  best(q: Float64Array, rectangular: "s" | "sa"): { value: number; mix: Float64Array } {
    const mix = new Float64Array(q.length / this.weights.length);
    if (rectangular === "s") return { value: bestMix(this.replyTo(q), mix), mix };
    const values = this.eachAction(q);
    const value = Math.max(...values);
    mix[values.indexOf(value)] = 1;
    return { value, mix };
  }
}

/** Each model's r + γ V(s') for the actions of a state, model by model. */
export function actionTable(
  models: readonly TabularMdp[],
  discount: number,
  state: number,
  values: Float64Array,
): Float64Array {
  const first = models[0].stateOffsets[state];
  const actions = models[0].stateOffsets[state + 1] - first;
  const q = new Float64Array(models.length * actions);
  for (let m = 0; m < models.length; m++) {
    const { pairOffsets, successors, probabilities, rewards } = models[m];
    for (let a = 0; a < actions; a++) {
      let sum = 0;
      for (let t = pairOffsets[first + a]; t < pairOffsets[first + a + 1]; t++)
        sum += probabilities[t] * (rewards[t] + discount * values[successors[t]]);
      q[m * actions + a] = sum;
    }
  }
  return q;
}

/** The backup of soft-robust value iteration, for planning in the mean model. */
export function softRobustBackup(belief: Belief, rectangular: "s" | "sa"): BackupFactory {
  const { models, shares } = belief;
  if (rectangular === "sa") return acrossModels(models, softRobustRisk(belief), shares);
  const adversary = new Reweigher(belief, shares);
  return (mdp, discount) =>
    againstReplies(mdp, (state, values) => {
      const reply = adversary.replyTo(actionTable(models, discount, state, values));
      return (mix, worth, moves) => {
        reply(mix, worth);
        if (!moves) return;
        for (const [m, { pairOffsets, successors, probabilities }] of models.entries()) {
          for (let a = 0, pair = mdp.stateOffsets[state]; a < mix.length; a++, pair++) {
            const share = adversary.weights[m] * mix[a];
            for (let t = pairOffsets[pair]; share > 0 && t < pairOffsets[pair + 1]; t++)
              moves.add(successors[t], share * probabilities[t]);
          }
        }
      };
    });
}
