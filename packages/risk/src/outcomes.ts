import { BallastError } from "@ballast-rl/core";

/** A distribution as inner loops take it, unchecked: the first `count` entries, whose probabilities sum to 1. */
export interface Outcomes {
  readonly count: number;
  readonly values: Float64Array;
  readonly probabilities: Float64Array;
}

/** Checks a sample, and scales its weights to sum to 1. Without weights, all values are equally likely. */
export function outcomesOf(values: ArrayLike<number>, weights?: ArrayLike<number>): Outcomes {
  const count = values.length;
  const refuse = (problem: string): never => {
    throw new BallastError("data", problem, "Give finite values, each with a weight of 0 or more, not all 0.");
  };
  if (count === 0) refuse("The sample is empty.");
  if (weights && weights.length !== count) refuse(`There are ${count} values and ${weights.length} weights.`);
  let total = 0;
  for (let i = 0; i < count; i++) {
    const weight = weights ? weights[i] : 1;
    if (!Number.isFinite(values[i])) refuse(`The value at index ${i} is ${values[i]}.`);
    if (!Number.isFinite(weight) || weight < 0) refuse(`The weight at index ${i} is ${weight}.`);
    total += weight;
  }
  if (total === 0 || total === Infinity) refuse(`The weights sum to ${total}.`);
  const probabilities = Float64Array.from({ length: count }, (_, i) => (weights ? weights[i] : 1) / total);
  return { count, values: Float64Array.from(values), probabilities };
}

/** The mean of the values under `weights`, which sum to 1. */
export function expectation({ count, values }: Outcomes, weights: Float64Array): number {
  // Summing around one of the values keeps the digits of a sample that sits far from zero.
  let centre = values[0];
  let most = weights[0];
  for (let i = 1; i < count; i++) {
    if (weights[i] > most) {
      most = weights[i];
      centre = values[i];
    }
  }
  let sum = 0;
  for (let i = 0; i < count; i++) sum += weights[i] * (values[i] - centre);
  return centre + sum;
}

/** The lowest value that has any probability. */
export function lowestValue({ count, values, probabilities }: Outcomes): number {
  let lowest = Infinity;
  for (let i = 0; i < count; i++) if (probabilities[i] > 0 && values[i] < lowest) lowest = values[i];
  return lowest;
}
