import * as tf from "@tensorflow/tfjs-core";
import { normalNoise } from "./noise.js";

/** Inside a step: zeroes a share `rate` of the elements at random, and scales the rest to keep the mean. */
export function dropout(x: tf.Tensor, rate: number): tf.Tensor {
  if (rate === 0) return x;
  // Normal draws are the ones that the engine makes fast, and half the squared length of two is exponential.
  const length = tf.add(tf.square(normalNoise(x.shape)), tf.square(normalNoise(x.shape)));
  return tf.mul(x, tf.div(tf.cast(tf.less(length, -2 * Math.log(rate)), "float32"), 1 - rate));
}

/** Gives the last axis mean 0 and variance 1. Ba et al., "Layer Normalization", without the gain and bias. */
export function layerNorm(x: tf.Tensor): tf.Tensor {
  const centred = tf.sub(x, tf.mean(x, -1, true));
  return tf.div(centred, tf.sqrt(tf.add(tf.mean(tf.square(centred), -1, true), 1e-5)));
}
