import { rankDistortion } from "@ballast-rl/actor-critic";
import {
  attempt,
  BallastError,
  checkedNumber,
  expectedReward,
  orThrow,
  type Result,
  type TabularMdp,
} from "@ballast-rl/core";
import { acrossModels, type Caution, meanModel } from "@ballast-rl/planning";
import { distortion, valueAtRisk } from "@ballast-rl/risk";
import { opponentWeights } from "./opponent.js";
import { options } from "./options.js";

/** The settings of {@link tabularGame}. */
export interface GameSettings {
  /** How many candidates are drawn at each step, or the indices of the models that always supply them. Defaults to 10. */
  readonly candidates?: number | readonly number[];
  /** Which the opponent takes, from the worst. Defaults to 2. */
  readonly rank?: number;
  /**
   * `successor`, the default for drawn candidates, ranks single successors, as `samples` 1 does. `model` ranks each
   * model's expected backup, as endless samples would. Fixed candidates are always ranked so.
   */
  readonly score?: "successor" | "model";
  /** Reward lost per unit of uncertainty. Defaults to 0.5. */
  readonly penalty?: number;
  /** d for each state-action pair. Defaults to Eq. 12, with the successor as a one-hot vector. */
  readonly uncertainties?: ArrayLike<number>;
}

/** A model and a way to distrust it, for `solve` or `evaluatePolicy`. */
export interface TabularGame {
  /** The mean of the penalised models. */
  readonly mdp: TabularMdp;
  readonly caution: Caution;
}

/** The length of the vector of standard deviations of a pair's one-hot successor and its reward. */
function spreadOf(model: TabularMdp, pair: number): number {
  const { pairOffsets, successors, probabilities, rewards } = model;
  const usual = expectedReward(model, pair);
  const chances = new Map<number, number>();
  let variance = 0;
  for (let t = pairOffsets[pair]; t < pairOffsets[pair + 1]; t++) {
    chances.set(successors[t], (chances.get(successors[t]) ?? 0) + probabilities[t]);
    variance += probabilities[t] * (rewards[t] - usual) ** 2;
  }
  for (const chance of chances.values()) variance += chance * Math.max(0, 1 - chance);
  return Math.sqrt(variance);
}

function costsOf(models: readonly TabularMdp[], settings: GameSettings): Float64Array {
  const { penalty = options.penalty.default, uncertainties } = settings;
  const pairs = models[0].pairActions.length;
  if (uncertainties && uncertainties.length !== pairs) {
    const problem = `There are ${uncertainties.length} uncertainties for ${pairs} state-action pairs.`;
    throw new BallastError("option", problem, "Give one for each pair.");
  }
  const weight = checkedNumber("The penalty", penalty, { min: 0 });
  const uncertaintyOf = (pair: number): number =>
    uncertainties
      ? checkedNumber("An uncertainty", uncertainties[pair], { min: 0 })
      : Math.max(...models.map((model) => spreadOf(model, pair)));
  return Float64Array.from({ length: pairs }, (_, pair) => weight * uncertaintyOf(pair));
}

function penalised(model: TabularMdp, costs: Float64Array): TabularMdp {
  const rewards = model.rewards.slice();
  for (const [pair, cost] of costs.entries())
    for (let t = model.pairOffsets[pair]; t < model.pairOffsets[pair + 1]; t++) rewards[t] -= cost;
  return { ...model, rewards };
}

function cautionOf(models: readonly TabularMdp[], settings: GameSettings): Caution {
  const { candidates = options.candidates.default, rank = options.rank.default, score } = settings;
  const isDrawn = typeof candidates === "number";
  const weights = opponentWeights(isDrawn ? candidates : candidates.length, rank);
  if (isDrawn) {
    const risk = distortion(rankDistortion(weights));
    return score === "model" ? { backup: acrossModels(models, risk) } : { risk };
  }
  const fixed = candidates.map((index) => {
    if (models[index]) return models[index];
    throw new BallastError("option", `There is no model ${index}.`, `Give indices from 0 to ${models.length - 1}.`);
  });
  return { backup: acrossModels(fixed, valueAtRisk(rank / fixed.length)) };
}

/**
 * MORAL's operator on finite models (Eq. 8 and 13), with the expectation over the candidates taken exactly. The k-th
 * worst of several draws is a distortion of their distribution, so the usual solvers and their error bounds apply.
 *
 * @example
 * ```ts
 * const { mdp, caution } = orThrow(tabularGame(models, { rank: 2 }));
 * const { policy } = orThrow(solve(mdp, { ...caution, discount: 0.95 }));
 * ```
 */
export function tabularGame(models: readonly TabularMdp[], settings: GameSettings = {}): Result<TabularGame> {
  return attempt(() => {
    const mixture = orThrow(meanModel(models));
    const costs = costsOf(models, settings);
    const each = models.map((model) => penalised(model, costs));
    return { mdp: penalised(mixture, costs), caution: cautionOf(each, settings) };
  });
}
