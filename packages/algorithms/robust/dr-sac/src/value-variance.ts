import { lowestOf, type SacNetworks } from "@ballast-rl/actor-critic";
import { differentiate, logProbabilities, Parameter, type Scaling } from "@ballast-rl/nn";
import * as tf from "@tensorflow/tfjs-core";

/** Inside a step: Eqs. 27-28, Σ (∂Q / ∂uᵢ)² σᵢ² at the mean of a Gaussian u. Both arguments are `[rows, width]`. */
export function linearisedVariance(
  means: tf.Tensor,
  deviations: tf.Tensor,
  value: (draws: tf.Tensor) => tf.Tensor,
): tf.Tensor {
  const nudge = new Parameter(means.shape);
  const [slopes] = differentiate([nudge], () => ({ loss: tf.sum(value(tf.add(means, nudge.read()))) })).gradients;
  return tf.sum(tf.square(tf.mul(slopes, deviations)), 1);
}

/** Inside a step: the variance of Q(s, a) over the actor's actions, as `[rows]`. For discrete actions it is exact. */
export function valueVariance(
  { actor, critics }: SacNetworks,
  { actionSpace }: Scaling,
  observations: tf.Tensor,
): tf.Tensor {
  const outputs = actor.network.apply(observations);
  if (actionSpace.kind === "discrete") {
    const shares = tf.exp(logProbabilities(outputs));
    const values = lowestOf(critics.target.apply(observations));
    return tf.sum(tf.mul(shares, tf.squaredDifference(values, tf.sum(tf.mul(shares, values), 1, true))), 1);
  }
  // The actor's own bounds on its spread, and its own squashing, which the slope must pass through.
  const [means, logDeviations] = tf.split(outputs, 2, 1);
  return linearisedVariance(means, tf.exp(tf.clipByValue(logDeviations, -5, 2)), (draws) =>
    lowestOf(critics.values(critics.target, observations, tf.tanh(draws))),
  );
}
