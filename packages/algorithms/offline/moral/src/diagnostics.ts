import type { Batch, Rollout } from "@ballast-rl/actor-critic";
import type { Dataset, Rng } from "@ballast-rl/core";
import { longestEpisode, type ModelledLog, uncertainties } from "@ballast-rl/dynamics";
import { gatherRows } from "@ballast-rl/nn";
import * as tf from "@tensorflow/tfjs-core";

const EPISODES = 128;
const MOST_STEPS = 1000;

/** The paper's ADV score: the mean return against the opponent from logged starts, unpenalised, in the log's units. */
export function opposedReturn(dataset: Dataset, { log }: ModelledLog, rollOut: Rollout, rng: Rng): number {
  const { observation, reward } = log.scaling;
  const { episodeOffsets, episodeEnds } = dataset;
  const starts = new Float32Array(EPISODES * observation.width);
  const rows = Uint32Array.from({ length: EPISODES }, () => episodeOffsets[rng.integer(episodeEnds.length)]);
  gatherRows({ values: log.observations, width: observation.width }, rows, starts);
  let total = 0;
  rollOut(starts, Math.min(MOST_STEPS, longestEpisode(dataset)), {
    add({ rewards }, row) {
      total += rewards[row] * reward.scale + reward.shift;
    },
  });
  return total / EPISODES;
}

/** Compiles the measure of the paper's Fig. 8: the mean logarithm of the spread of the members' means, over `size` rows. */
export function disagreementMeter(
  { engine, model }: ModelledLog,
  size: number,
  rng: Rng,
): (rows: Batch) => { readonly logDisagreement: Float32Array } {
  const { observation, action } = model.scaling;
  const step = engine.compile({
    name: "disagreement",
    inputs: { observations: [size, observation.width], actions: [size, action.width] },
    rng,
    body({ observations, actions }) {
      const spread = uncertainties.disagreement(model.ensemble.predict(observations, actions));
      // Members that agree exactly must not give an infinite metric.
      return { logDisagreement: tf.mean(tf.log(tf.maximum(spread, 1e-12))) };
    },
  });
  return ({ observations, actions }) => {
    step.inputs.observations.set(observations);
    step.inputs.actions.set(actions);
    return step.run();
  };
}
