import { BallastError } from "@ballast-rl/core";

/** What each of the critics' losses makes of a policy's mean reward, where there is only one state. */
export interface BanditEstimates {
  /** Σ ρ r / N, ordinary importance sampling, from the base loss. */
  readonly base: number;
  /** Σ ρ r / Σ ρ, weighted importance sampling, from VLearn's loss. */
  readonly weighted: number;
  /** Σ ρ² r / Σ ρ², from V-trace's loss if the gradient also passes through its target. Training does not do that. */
  readonly squared: number;
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** The weights over their largest, so that their powers neither overflow nor all vanish. */
function relative(weights: readonly number[]): number[] {
  const largest = weights.reduce((most, weight) => Math.max(most, weight), 0);
  if (largest > 0 && largest < Infinity && weights.every((weight) => weight >= 0))
    return weights.map((weight) => weight / largest);
  const remedy = "Give finite weights of 0 or more, with at least one above 0.";
  throw new BallastError("data", "These importance weights cannot be averaged over.", remedy);
}

/** The estimators of Section 3.2, from each sample's reward and its weight ρ = π(a) / π_b(a), truncated or not. */
export function banditEstimates(rewards: readonly number[], weights: readonly number[]): BanditEstimates {
  if (rewards.length !== weights.length) {
    const problem = `There are ${rewards.length} rewards and ${weights.length} weights.`;
    throw new BallastError("data", problem, "Give one weight for each reward.");
  }
  const total = (by: readonly number[]): number => sum(rewards.map((reward, at) => by[at] * reward));
  const shares = relative(weights);
  const squares = shares.map((share) => share ** 2);
  return {
    base: total(weights) / rewards.length,
    weighted: total(shares) / sum(shares),
    squared: total(squares) / sum(squares),
  };
}

/** (Σ ρ)² / Σ ρ²: how many equal samples these weighted ones are worth. */
export function effectiveSampleSize(weights: readonly number[]): number {
  const shares = relative(weights);
  return sum(shares) ** 2 / sum(shares.map((share) => share ** 2));
}
