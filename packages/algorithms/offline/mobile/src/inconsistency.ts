import { nextValuesOf, type SacNetworks } from "@ballast-rl/actor-critic";
import { type DynamicsModel, outcomesOf, type Query } from "@ballast-rl/dynamics";
import { normalNoise } from "@ballast-rl/nn";
import * as tf from "@tensorflow/tfjs-core";
import type { MobileOptions } from "./options.js";

/**
 * Inside a step: how much the elites disagree about the value of what follows each row, as `[rows]`:
 *
 *     U(s, a) = std over elites i of  γ · E[V(s')],  s' ~ elite i
 *
 * Sun et al., "Model-Bellman Inconsistency for Model-based Offline Reinforcement Learning", Eq. 13.
 */
export function bellmanInconsistency(
  model: DynamicsModel,
  query: Query,
  value: SacNetworks["value"],
  {
    discount,
    draws,
    sharedNoise,
    maskTerminals,
    convention,
  }: Pick<MobileOptions, "discount" | "draws" | "sharedNoise" | "maskTerminals" | "convention">,
): tf.Tensor {
  const { elites } = model.ensemble;
  const [means, deviations] = [query.prediction.means, query.prediction.deviations].map((all) => {
    const members = tf.unstack(all);
    return tf.expandDims(tf.stack(elites.map((member) => members[member])), 1);
  });
  const [count, , rows, outputs] = means.shape;
  const noise = normalNoise([sharedNoise ? 1 : count, draws, rows, outputs]);
  const outcomes = outcomesOf(model, query, tf.reshape(tf.add(means, tf.mul(deviations, noise)), [-1, rows, outputs]));
  const values = nextValuesOf(outcomes, (next) => value(next, sharedNoise ? count : 1));
  const masked = maskTerminals ? tf.mul(tf.sub(1, outcomes.terminals), values) : values;

  // Average the draws first: pooling them would measure noise, not disagreement.
  const valueByElite = tf.mean(tf.reshape(masked, [count, draws, rows]), 1);
  const deviation = tf.sqrt(tf.mean(tf.squaredDifference(valueByElite, tf.mean(valueByElite, 0)), 0));
  return tf.mul(convention === "paper" ? discount : Math.sqrt(count / Math.max(count - 1, 1)), deviation);
}
