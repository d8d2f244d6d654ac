import { BallastError, checkedNumber, type Rng } from "@ballast-rl/core";
import { Covariance, type Gaussian, sampleGaussian } from "@ballast-rl/gaussians";
import { Matrix } from "ml-matrix";
import { fitValues } from "./regression.js";
import { type Bounds, boundedUpdate } from "./update.js";

const NO_STATE: Gaussian = { mean: [], covariance: Covariance.diagonal([]) };
const RIDGE = 1e-8;

/**
 * One step of MORE, which is MOTO's update with no state: fits a quadratic to the points' values, and moves the search
 * distribution up it as far as the bounds allow. The points may come from earlier distributions too.
 */
export function moreStep(
  search: Gaussian,
  points: readonly (readonly number[])[],
  values: readonly number[],
  bounds: Bounds,
): Gaussian {
  checkedNumber("The KL bound", bounds.klBound, { above: 0 });
  if (bounds.entropyLoss !== Infinity) checkedNumber("The entropy loss", bounds.entropyLoss, { min: 0 });
  if (points.length === 0 || values.length !== points.length || !values.every(Number.isFinite)) {
    throw new BallastError("data", "MORE needs a finite value for each of one or more points.", "Check the objective.");
  }
  const old = { gain: new Matrix(search.mean.length, 0), offset: search.mean, covariance: search.covariance };
  const samples = points.map((action) => ({ state: [], action }));
  const weights = points.map(() => 1 / points.length);
  const { actionValue } = fitValues({ samples, weights, targets: values }, old, RIDGE);
  const { offset, covariance } = boundedUpdate(old, actionValue, NO_STATE, bounds).controller;
  return { mean: offset, covariance };
}

/** The settings of {@link more}. */
export interface MoreSettings extends Bounds {
  readonly iterations: number;
  /** Points tried in each iteration. A quadratic in d variables has (d + 1)(d + 2) / 2 weights. */
  readonly samples: number;
}

/**
 * Maximises a black-box function by model-based relative entropy stochastic search. It gives the search distribution
 * after each iteration.
 *
 * @example
 * ```ts
 * const start = { mean: [0, 0], covariance: Covariance.diagonal([1, 1]) };
 * const settings = { iterations: 50, samples: 20, klBound: 0.1, entropyLoss: 0.1 };
 * more(([x, y]) => -((x - 1) ** 2) - y ** 2, start, settings, createRng(0)).at(-1)?.mean;
 * ```
 */
export function more(
  objective: (x: readonly number[]) => number,
  start: Gaussian,
  settings: MoreSettings,
  rng: Rng,
): Gaussian[] {
  let search = start;
  return Array.from({ length: settings.iterations }, () => {
    const points = Array.from({ length: settings.samples }, () => sampleGaussian(search, rng));
    search = moreStep(
      search,
      points,
      points.map((point) => objective(point)),
      settings,
    );
    return search;
  });
}
