import { type Batch, drawStarts, ReplayBuffer, type Rollout } from "@ballast-rl/actor-critic";
import { keep, type TrainingContext } from "@ballast-rl/core";
import type { ScaledLog } from "@ballast-rl/nn";

/** Moves every live episode one step, and gives those steps. They are overwritten by the next call. */
export type Pool = () => Batch;

/**
 * Imagined episodes that go on from update to update. One that terminates, or has lasted `episodeLength` steps, starts
 * again from a logged state. `rollOut` must settle each ending as 0 or 1.
 */
export function createPool(
  log: ScaledLog,
  rollOut: Rollout,
  size: number,
  episodeLength: number,
  run: Pick<TrainingContext, "rng" | "checkpoints">,
): Pool {
  const { rng } = run;
  const { width } = log.scaling.observation;
  const steps = new ReplayBuffer(log.scaling, size);
  const states = new Float32Array(size * width);
  drawStarts(log, states, rng);
  // The first ages are spread out, or all episodes would restart together for ever.
  const ages = Uint32Array.from({ length: size }, (_, row) => (row * episodeLength) / size);
  keep(run, { states, ages });
  return () => {
    steps.clear();
    rollOut(states, 1, steps);
    states.set(steps.rows.nextObservations);
    for (let row = 0; row < size; row++) {
      if (++ages[row] < episodeLength && steps.rows.terminals[row] === 0) continue;
      ages[row] = 0;
      drawStarts(log, states.subarray(row * width, (row + 1) * width), rng);
    }
    return steps.rows;
  };
}
