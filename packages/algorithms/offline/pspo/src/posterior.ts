import { type Critics, logSumExp, lowestOf, nextValuesOf } from "@ballast-rl/actor-critic";
import { type DynamicsModel, type Fence, outcomesOf, type Query } from "@ballast-rl/dynamics";
import { normalNoise } from "@ballast-rl/nn";
import * as tf from "@tensorflow/tfjs-core";
import type { Actor, Candidates } from "./actor.js";
import type { PspoOptions } from "./options.js";

/** Inside a step: Eq. 4 under an even prior, `log softmax(-β F)` along the first axis, which holds the models. */
export function logPosterior(errors: tf.Tensor, sharpness: number): tf.Tensor {
  // Large errors would otherwise lose the small differences that the normaliser consists of.
  const logits = tf.mul(-sharpness, tf.sub(errors, tf.min(errors, 0)));
  return tf.sub(logits, logSumExp(logits));
}

/**
 * Inside a step: Eq. 8's `V = α log E_μ exp(Q / α)`, as `[rows]`. The candidates come from the actor and not from μ,
 * so each is weighted by μ / π. Without regularisation it is `E_π Q`.
 */
export function softValue({ values, logShares, logRatios }: Candidates, regularisation: number): tf.Tensor {
  if (regularisation === 0) return tf.sum(tf.mul(tf.exp(logShares), values), 0);
  return tf.mul(regularisation, logSumExp(tf.add(tf.div(values, regularisation), tf.sub(logShares, logRatios))));
}

/** What the posterior is computed from. */
export interface Beliefs {
  readonly model: DynamicsModel;
  readonly fence: Fence;
  readonly actor: Actor;
  readonly critics: Critics;
  /** One error for each member, in place of its disagreement with the critics. */
  readonly fixedErrors?: readonly number[];
}

/** Each member's backup of some rows, and the logarithm of its weight there. Both are `[members, rows]`. */
export interface Posterior {
  readonly backups: tf.Tensor;
  readonly logWeights: tf.Tensor;
}

/**
 * Inside a step: backs rows up through every member, and weighs the members by how well they agree with the target
 * critics (Eq. 3). `rewardsOf` may replace the members' rewards.
 */
export function posteriorOf(
  { model, fence, actor, critics, fixedErrors }: Beliefs,
  query: Query,
  { sharpness, regularisation, actionDraws, stateDraws }: PspoOptions,
  rewardsOf: (predicted: tf.Tensor) => tf.Tensor = (predicted) => predicted,
): Posterior {
  const { means, deviations } = query.prediction;
  const [members, rows, outputs] = means.shape as [number, number, number];
  // All members get the same noise, so that their backups differ by what they believe and not by luck.
  const noise = tf.concat([normalNoise([stateDraws, 1, rows, outputs - 1]), tf.zeros([stateDraws, 1, rows, 1])], 3);
  const outcomes = outcomesOf(model, query, tf.add(means, tf.mul(deviations, noise)), fence);
  const nextValues = nextValuesOf(outcomes, (next) =>
    softValue(actor.candidates(next, critics.target, actionDraws, stateDraws * members), regularisation),
  );
  const backups = tf.mean(critics.backup({ ...outcomes, rewards: rewardsOf(outcomes.rewards) }, nextValues), 0);
  const errors = fixedErrors
    ? tf.broadcastTo(tf.tensor2d([...fixedErrors], [members, 1]), [members, rows])
    : tf.squaredDifference(backups, lowestOf(critics.values(critics.target, query.observations, query.actions)));
  return { backups, logWeights: logPosterior(errors, sharpness) };
}
