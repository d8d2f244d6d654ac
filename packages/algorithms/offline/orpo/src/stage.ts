import type { TrainingContext } from "@ballast-rl/core";
import type { DynamicsModel, ModelledLog, Uncertainty } from "@ballast-rl/dynamics";
import { measures } from "./measures.js";
import type { OrpoOptions } from "./options.js";

/** What both policies share. */
export interface Stage extends Pick<ModelledLog, "engine" | "log" | "model"> {
  readonly uncertainty: Uncertainty;
  readonly options: OrpoOptions;
  readonly context: TrainingContext;
}

/** A model holds its rewards within `ranges`, which would hide any place that pays better than the log has seen. */
function withRewardMargin(model: DynamicsModel, margin: number): DynamicsModel {
  const { lows, highs } = model.ranges;
  const last = lows.length - 1;
  const room = margin * (highs[last] - lows[last]);
  return {
    ...model,
    ranges: { lows: lows.with(last, lows[last] - room), highs: highs.with(last, highs[last] + room) },
  };
}

export function stageOf(problem: ModelledLog, options: OrpoOptions, context: TrainingContext): Stage {
  return {
    engine: problem.engine,
    log: problem.log,
    model: withRewardMargin(problem.model, options.rewardMargin),
    uncertainty: problem.inUnits(measures[options.uncertainty]),
    options,
    context,
  };
}
