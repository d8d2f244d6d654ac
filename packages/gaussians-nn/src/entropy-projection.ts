import * as tf from "@tensorflow/tfjs-core";
import { type Spread, spreadEntropy } from "./full-gaussian.js";

/**
 * Rescales a covariance so that its entropy is `bound`: always if `isExact`, and otherwise only from below.
 *
 * Akrour et al., "Projections for Approximate Policy Iteration Algorithms", Propositions 1 and 2.
 */
export function projectSpread(spread: Spread, bound: tf.Tensor, isExact: boolean): Spread {
  const shortfall = tf.sub(bound, spreadEntropy(spread));
  const raise = isExact ? shortfall : tf.relu(shortfall);
  return {
    factor: tf.mul(spread.factor, tf.exp(tf.div(raise, spread.factor.shape[0]))),
    logScale: tf.add(spread.logScale, raise),
  };
}
