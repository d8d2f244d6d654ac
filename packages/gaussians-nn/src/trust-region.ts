import { type DiagonalGaussian, diagonalKl, stopGradient } from "@ballast-rl/nn";
import * as tf from "@tensorflow/tfjs-core";

/** Bounds on the two parts of KL(new ‖ old), which hold for each row. Both are above 0. */
export interface TrustRegion {
  /** On ½ (μ - μ_old)ᵀ S_old⁻¹ (μ - μ_old). */
  readonly meanBound: number;
  /** On ½ (tr(S_old⁻¹ S) - n + log |S_old| - log |S|). */
  readonly covarianceBound: number;
}

/**
 * Inside a step: the trust-region projection layer. A row inside the region around `old` is left alone, and any other
 * moves to the nearest point on its edge. Gradients flow to `gaussian`. A variance may be one row that all share.
 *
 * Otto et al., "Differentiable Trust Region Layers for Deep Reinforcement Learning".
 */
export function projectIntoRegion(
  gaussian: DiagonalGaussian,
  old: DiagonalGaussian,
  { meanBound, covarianceBound }: TrustRegion,
): DiagonalGaussian {
  const move = tf.sub(gaussian.mean, old.mean);
  const distance = tf.mul(0.5, tf.sum(tf.div(tf.square(move), old.variance), -1, true));
  const kept = tf.sqrt(tf.div(meanBound, tf.maximum(distance, meanBound)));
  return {
    mean: tf.add(tf.mul(kept, gaussian.mean), tf.mul(tf.sub(1, kept), old.mean)),
    variance: projectVariance(gaussian.variance, old.variance, covarianceBound),
  };
}

/**
 * Inside a step: KL(gaussian ‖ projected) for each row, a loss that teaches a network to stay inside the region. Only
 * the mean part counts if the variance `isShared` by all states, since that can simply be set to its projection.
 */
export function projectionLoss(gaussian: DiagonalGaussian, projected: DiagonalGaussian, isShared: boolean): tf.Tensor {
  const goal = { mean: stopGradient(projected.mean), variance: stopGradient(projected.variance) };
  return diagonalKl(isShared ? { ...goal, mean: gaussian.mean } : gaussian, goal);
}

/** The covariance part of the KL, where the precisions are the old ones times 1 + `gains`. */
function covarianceDistance(gains: tf.Tensor): tf.Tensor {
  // The usual form subtracts numbers near 1, and a tight bound is smaller than their rounding.
  return tf.mul(0.5, tf.sum(tf.sub(tf.log1p(gains), tf.div(gains, tf.add(1, gains))), -1, true));
}

/** The search for a share's log-odds covers `middle` ± `reach`. A compiled step cannot stop early. */
const SEARCH = { middle: -7, reach: 23, halvings: 16 };

/** For each row, about the share of `gains` whose distance is `bound`. The distance rises with the share. */
function searchShare(gains: tf.Tensor, bound: number): tf.Tensor {
  let logOdds: tf.Tensor = tf.scalar(SEARCH.middle);
  for (let halving = 1; halving <= SEARCH.halvings; halving++) {
    const room = tf.sub(bound, covarianceDistance(tf.mul(tf.sigmoid(logOdds), gains)));
    logOdds = tf.add(logOdds, tf.mul(SEARCH.reach / 2 ** halving, tf.sign(room)));
  }
  return tf.sigmoid(logOdds);
}

/** A gain of -1, to which a far larger variance rounds, has no distance. This one is outside any sensible region. */
const LEAST_GAIN = 1e-6 - 1;

/**
 * Inside a step: the covariance half of {@link projectIntoRegion}. It mixes the precisions,
 * S̃⁻¹ = (1 - t) S_old⁻¹ + t S⁻¹, with the largest share t up to 1 that meets the bound.
 */
export function projectVariance(variance: tf.Tensor, old: tf.Tensor, bound: number): tf.Tensor {
  const gains = tf.div(tf.sub(old, variance), variance);
  const fixed = stopGradient(gains);
  const outside = tf.cast(tf.greater(covarianceDistance(tf.maximum(fixed, LEAST_GAIN)), bound), "float32");
  const inside = tf.sub(1, outside);
  const found = searchShare(fixed, bound);
  const slopes = tf.mul(tf.mul(0.5, found), tf.square(tf.div(fixed, tf.add(1, tf.mul(found, fixed)))));
  // One Newton step on the distance d polishes the root. As only d carries a gradient, the step's gradient is the
  // implicit one, dt/dS = -(∂d/∂S) / (∂d/∂t). Adding `inside` keeps the rows that need no root from dividing by 0.
  const excess = tf.sub(covarianceDistance(tf.mul(found, gains)), bound);
  const root = tf.sub(found, tf.div(excess, tf.add(tf.sum(slopes, -1, true), inside)));
  const share = tf.add(tf.mul(outside, root), inside);
  return tf.div(variance, tf.add(share, tf.mul(tf.sub(1, share), tf.div(variance, old))));
}
