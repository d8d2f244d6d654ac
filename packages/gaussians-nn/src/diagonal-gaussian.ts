import type { DiagonalGaussian } from "@ballast-rl/nn";
import * as tf from "@tensorflow/tfjs-core";

/** The log density of `x` under independent Gaussians, summed over the last axis. */
export function diagonalLogDensity({ mean, variance }: DiagonalGaussian, x: tf.Tensor): tf.Tensor {
  // The gradient of tf.squaredDifference cannot broadcast.
  const terms = tf.add(tf.div(tf.square(tf.sub(x, mean)), variance), tf.log(tf.mul(2 * Math.PI, variance)));
  return tf.mul(-0.5, tf.sum(terms, -1));
}
