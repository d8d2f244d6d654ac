import { BallastError } from "@ballast-rl/core";
import type { LinearOptions } from "./options.js";

/** Of the values' size. */
const TOLERANCE = 1e-5;
/** Rounds without a new smallest change, after which the steps are halved. */
const PATIENCE = 100;
const SMALLEST_STEP = 1 / 16;

const dot = (one: Float64Array, other: Float64Array): number => one.reduce((sum, x, at) => sum + x * other[at], 0);
const largest = (numbers: Float64Array): number => numbers.reduce((most, x) => Math.max(most, Math.abs(x)), 0);

/** When changes only shrink, by a steady ratio, all that are still to come add up to this many of the latest. */
function changesToCome(change: Float64Array, before: Float64Array, discount: number): number {
  const ratio = dot(change, before) / dot(before, before);
  const isSteady = ratio > 0 && ratio * dot(change, before) > (1 - (1 - discount) / 10) * dot(change, change);
  return isSteady ? 1 / (1 - Math.min(ratio, discount)) : 1;
}

/**
 * Repeats `backup` until the values that it is given come back. A least-squares backup need not be a contraction,
 * so it may circle: then the steps are shortened, and if that does not help it is an error.
 */
export function fixedPoint(
  backup: (values: Float64Array) => Float64Array,
  size: number,
  { discount, maxRounds }: LinearOptions,
): void {
  let values: Float64Array = new Float64Array(size);
  let before = values;
  let [step, least, leastAt, round, moved] = [1, Infinity, 0, 0, 0];
  while (round++ < maxRounds && step >= SMALLEST_STEP) {
    const next = backup(values);
    const change = next.map((value, at) => value - values[at]);
    moved = largest(change);
    if (discount * moved <= TOLERANCE * (1 - discount) * largest(next)) return;
    if (moved < least) [least, leastAt] = [moved, round];
    if (round - leastAt > PATIENCE) [step, least] = [step / 2, Infinity];
    const stride = step < 1 ? step : changesToCome(change, before, discount);
    values = values.map((value, at) => value + stride * change[at]);
    before = stride > 1 ? new Float64Array(size) : change;
  }
  throw new BallastError(
    "numerical",
    `The values did not converge: after ${round - 1} rounds they still move by ${moved.toPrecision(2)}.`,
    `${step < SMALLEST_STEP ? "Raise ridge" : "Raise maxRounds"}, lower the discount, or set a horizon, which always finishes.`,
  );
}
