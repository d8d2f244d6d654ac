import * as tf from "@tensorflow/tfjs-core";
import { identity, invertLower, mask } from "./triangular.js";

const LOG_TAU = Math.log(2 * Math.PI);

/** A covariance S = C Cᵀ inside a step. */
export interface Spread {
  /** C, `[size, size]`, lower triangular. */
  readonly factor: tf.Tensor;
  /** log |C|, a scalar. */
  readonly logScale: tf.Tensor;
}

/** Gaussians with means `[rows, size]` and one covariance. */
export interface FullGaussian extends Spread {
  readonly mean: tf.Tensor;
}

const diagonalOf = (matrix: tf.Tensor): tf.Tensor => tf.sum(tf.mul(matrix, identity(matrix.shape[0])), 0);

/** The entries of `matrix` below its diagonal, and the given ones on it. */
function lowerTriangle(matrix: tf.Tensor, diagonal: tf.Tensor): tf.Tensor {
  const [size] = matrix.shape;
  const below = mask(size, (row, column) => column < row);
  return tf.add(tf.mul(matrix, below), tf.mul(identity(size), diagonal));
}

/** The covariance that any square matrix stands for: C has its lower triangle, and the exponential of its diagonal. */
export function spreadOf(free: tf.Tensor): Spread {
  const logDiagonal = diagonalOf(free);
  return { factor: lowerTriangle(free, tf.exp(logDiagonal)), logScale: tf.sum(logDiagonal) };
}

/** The inverse of {@link spreadOf}. */
export function freeOf({ factor }: Spread): tf.Tensor {
  return lowerTriangle(factor, tf.log(diagonalOf(factor)));
}

/** The entropy of a Gaussian with this covariance, a scalar. */
export function spreadEntropy({ factor, logScale }: Spread): tf.Tensor {
  return tf.add(logScale, (factor.shape[0] * (LOG_TAU + 1)) / 2);
}

function halfSquaredDistance({ mean, factor }: FullGaussian, x: tf.Tensor): tf.Tensor {
  return tf.mul(0.5, tf.sum(tf.square(tf.matMul(tf.sub(x, mean), invertLower(factor), false, true)), -1));
}

/** The log density of each row of `x`, `[rows]`. */
export function fullLogDensity(gaussian: FullGaussian, x: tf.Tensor): tf.Tensor {
  const constant = (gaussian.factor.shape[0] * LOG_TAU) / 2;
  return tf.neg(tf.add(halfSquaredDistance(gaussian, x), tf.add(gaussian.logScale, constant)));
}

/** KL(p ‖ q) for each row, `[rows]`. */
export function fullKl(p: FullGaussian, q: FullGaussian): tf.Tensor {
  const trace = tf.sum(tf.square(tf.matMul(invertLower(q.factor), p.factor)));
  const rotation = tf.mul(0.5, tf.sub(trace, p.factor.shape[0]));
  return tf.add(halfSquaredDistance(q, p.mean), tf.add(rotation, tf.sub(q.logScale, p.logScale)));
}

/**
 * The Fisher information of the rows' mean KL, times a change in the means and in the matrix that {@link spreadOf}
 * reads. The product is by the means and by the factor; back-propagating it gives the one by the parameters.
 */
export function fullFisherProduct(
  { factor }: Spread,
  meanChange: tf.Tensor,
  freeChange: tf.Tensor,
): Pick<FullGaussian, "mean" | "factor"> {
  const whitener = invertLower(factor);
  // To second order the KL is ½ |C⁻¹ dμ|² + ¼ |M + Mᵀ|², where M = C⁻¹ dC.
  const turn = tf.matMul(whitener, lowerTriangle(freeChange, diagonalOf(tf.mul(factor, freeChange))));
  return {
    mean: tf.div(tf.matMul(tf.matMul(meanChange, whitener, false, true), whitener), meanChange.shape[0]),
    factor: tf.matMul(whitener, tf.add(turn, tf.transpose(turn)), true),
  };
}
