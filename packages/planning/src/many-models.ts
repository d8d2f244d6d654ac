import {
  attempt,
  BallastError,
  type Label,
  type ModelProblem,
  orThrow,
  type Result,
  type TabularMdp,
} from "@ballast-rl/core";
import { outcomesOf, type RiskMeasure, riskKernel } from "@ballast-rl/risk";
import type { BackupFactory } from "./backup.js";
import { isConcave } from "./choose-backup.js";
import { greedy } from "./greedy.js";
import { nominalPairs } from "./pair-backups.js";

const same = (a: ArrayLike<Label>, b: ArrayLike<Label>): boolean =>
  a === b || (a.length === b.length && Array.from(a).every((item, i) => item === b[i]));

function checkAlike(first: TabularMdp, models: readonly TabularMdp[]): void {
  const parts = ["states", "actions", "stateOffsets", "pairActions"] as const;
  const odd = models.findIndex((model) => model.intervals || parts.some((part) => !same(model[part], first[part])));
  if (odd < 0) return;
  throw new BallastError(
    "data",
    `The model at index ${odd} ${models[odd].intervals ? "has intervals" : "differs from the first in its states or their actions"}.`,
    "Models can be combined only if they differ in nothing but probabilities and rewards.",
  );
}

/** The model that draws one of `models` afresh at every step. `weights` default to equal ones. */
export function meanModel<State extends Label, Action extends Label>(
  models: readonly TabularMdp<State, Action>[],
  weights?: ArrayLike<number>,
): Result<TabularMdp<State, Action>> {
  return attempt(() => {
    const shares = outcomesOf(new Float64Array(models.length), weights).probabilities;
    const [first] = models;
    checkAlike(first, models);
    const masses = new Float64Array(first.states.length);
    const earnings = new Float64Array(first.states.length);
    const [offsets, successors, probabilities, rewards]: number[][] = [[0], [], [], []];
    for (const pair of first.pairActions.keys()) {
      const reached: number[] = [];
      for (const [m, model] of models.entries()) {
        for (let t = model.pairOffsets[pair]; t < model.pairOffsets[pair + 1]; t++) {
          const to = model.successors[t];
          const mass = shares[m] * model.probabilities[t];
          if (mass === 0) continue;
          if (masses[to] === 0) reached.push(to);
          masses[to] += mass;
          earnings[to] += (model.rewards[t] - earnings[to]) * (mass / masses[to]);
        }
      }
      const total = reached.reduce((sum, to) => sum + masses[to], 0);
      for (const to of reached.sort((a, b) => a - b)) {
        successors.push(to);
        probabilities.push(masses[to] / total);
        rewards.push(earnings[to]);
        masses[to] = earnings[to] = 0;
      }
      offsets.push(successors.length);
    }
    return {
      ...first,
      pairOffsets: new Uint32Array(offsets),
      successors: new Uint32Array(successors),
      probabilities: new Float64Array(probabilities),
      rewards: new Float64Array(rewards),
    };
  });
}

/**
 * A problem's one model, or the mean of its several.
 * @throws `BallastError` if they differ in their states or actions.
 */
export function modelOf({ models }: Pick<ModelProblem, "models">): TabularMdp {
  return models.length === 1 ? models[0] : orThrow(meanModel(models));
}

/**
 * A backup that values a pair in each of `models`, and applies a risk measure to those values. Solve the
 * {@link meanModel} with it.
 */
export function acrossModels(
  models: readonly TabularMdp[],
  risk: RiskMeasure,
  weights?: ArrayLike<number>,
): BackupFactory {
  return (mdp, discount) => {
    checkAlike(mdp, models);
    const each = models.map((model) => nominalPairs(model, discount));
    const outcomes = outcomesOf(new Float64Array(models.length), weights);
    const dual = new Float64Array(models.length);
    const kernel = riskKernel(risk);
    return greedy(mdp, discount, {
      reportsMoves: isConcave(risk),
      value(pair, values, moves, share = 1) {
        for (let m = 0; m < each.length; m++) outcomes.values[m] = each[m].value(pair, values);
        const value = kernel(outcomes, dual);
        for (let m = 0; moves && m < each.length; m++)
          if (dual[m] > 0) each[m].value(pair, values, moves, share * dual[m]);
        return value;
      },
    });
  };
}
