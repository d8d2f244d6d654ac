import type { Rng } from "@ballast-rl/core";
import { Matrix } from "ml-matrix";
import { Covariance } from "./covariance.js";

/** A normal distribution. Those that differ only in their means can share one covariance and its factors. */
export interface Gaussian {
  readonly mean: readonly number[];
  readonly covariance: Covariance;
}

/** The parts of KL(p ‖ q) that depend on the covariances alone. Either can be negative, but not their sum. */
export interface CovarianceTerms {
  /** r = ½ (tr(Sq⁻¹ Sp) − d). */
  readonly rotation: number;
  /** e = ½ log(|Sq| / |Sp|), the entropy that p has lost. */
  readonly entropyLoss: number;
}

/** KL(p ‖ q) = m + r + e. */
export interface KlTerms extends CovarianceTerms {
  /** m = ½ (μp − μq)ᵀ Sq⁻¹ (μp − μq). */
  readonly shift: number;
}

/** The terms of KL(p ‖ q) that the means do not enter. */
export function covarianceTerms(p: Covariance, q: Covariance): CovarianceTerms {
  return {
    rotation: (q.whitener.mmul(p.factor).norm("frobenius") ** 2 - p.size) / 2,
    entropyLoss: (q.logDeterminant - p.logDeterminant) / 2,
  };
}

/** The three terms of KL(p ‖ q). */
export function klTerms(p: Gaussian, q: Gaussian): KlTerms {
  return { shift: q.covariance.squaredDistance(p.mean, q.mean) / 2, ...covarianceTerms(p.covariance, q.covariance) };
}

/** KL(p ‖ q), in nats. */
export function gaussianKl(p: Gaussian, q: Gaussian): number {
  const { shift, rotation, entropyLoss } = klTerms(p, q);
  return shift + rotation + entropyLoss;
}

/** The logarithm of the density at `x`. */
export function logDensity({ mean, covariance }: Gaussian, x: ArrayLike<number>): number {
  return (covariance.size - covariance.squaredDistance(x, mean)) / 2 - covariance.entropy;
}

/** One draw. */
export function sampleGaussian({ mean, covariance }: Gaussian, rng: Rng): number[] {
  return covariance.noise(rng).map((noise, index) => mean[index] + noise);
}

/**
 * The Gaussian of greatest weighted likelihood. The weights need not sum to one.
 *
 * @param floor - Added to every variance. Without it, points that lie in a subspace throw a `BallastError`.
 */
export function fitGaussian(points: readonly ArrayLike<number>[], weights: ArrayLike<number>, floor = 0): Gaussian {
  const rows = new Matrix(points.map((point) => Array.from(point)));
  const shares = Matrix.rowVector(Array.from(weights));
  shares.div(shares.sum());
  const mean = shares.mmul(rows).getRow(0);
  rows.subRowVector(mean).mulColumnVector(shares.getRow(0).map(Math.sqrt));
  return { mean, covariance: Covariance.of(rows.gram().add(Matrix.eye(mean.length, mean.length, floor))) };
}

/** A Gaussian as plain data, for a checkpoint. */
export interface PlainGaussian {
  readonly mean: readonly number[];
  readonly factor: number[][];
}

export function plainGaussian({ mean, covariance }: Gaussian): PlainGaussian {
  return { mean, factor: covariance.factor.to2DArray() };
}

export function gaussianFrom({ mean, factor }: PlainGaussian): Gaussian {
  return { mean, covariance: new Covariance(new Matrix(factor)) };
}
