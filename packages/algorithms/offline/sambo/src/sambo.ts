import { type BatchTensors, createSac, learnedInModel, learnInModel } from "@ballast-rl/actor-critic";
import type { Algorithm } from "@ballast-rl/core";
import { openModel } from "@ballast-rl/dynamics";
import { metricsOf } from "@ballast-rl/nn";
import * as tf from "@tensorflow/tfjs-core";
import { withLogRewards } from "./log-rewards.js";
import { options, presets, type SamboOptions, suggest } from "./options.js";
import { createShifts, type Shifts } from "./shifts.js";

/** Eq. 9. `batch.rewards` holds log r' already, or r for SAMBO-r. */
function shiftsAwareRewards(batch: BatchTensors, shifts: Shifts, options: SamboOptions): tf.Tensor {
  const forImagined = tf.mul(options.modelBiasWeight, shifts.modelBias(batch));
  const forLogged = tf.mul(options.policyShiftWeight, shifts.policyShift(batch));
  return tf.addN([batch.rewards, tf.mul(batch.imagined, forImagined), tf.mul(tf.sub(1, batch.imagined), forLogged)]);
}

/**
 * Imagined rows come from the wrong dynamics, and logged rows from the wrong policy. SAMBO trains SAC on a reward
 * that corrects for each, with ratios that classifiers estimate:
 *
 *     imagined row: log r' + α · log p(s' | s, a) / model(s' | s, a)
 *     logged row:   log r' + β · log π(a | s) / logging policy(a | s)
 *
 * Luo et al., "Mitigating Distribution Shift in Model-based Offline RL via Shifts-aware Reward Learning", Alg. 3.
 */
export const sambo: Algorithm<SamboOptions> = {
  name: "sambo",
  summary: "SAMBO: learns a model, and corrects rewards where imagined and logged experience differ.",
  paper: "Mitigating Distribution Shift in Model-based Offline RL via Shifts-aware Reward Learning",
  accepts: { source: "log", observations: ["continuous", "discrete"], actions: ["continuous", "discrete"] },
  options,
  suggest,
  presets,
  async train(dataset, settings, context) {
    const problem = await openModel(dataset, settings, context);
    const { engine } = problem;
    const { log, model, successor, details } = withLogRewards(problem, dataset, settings, context);
    const shifts = createShifts(engine, model, settings, context.rng.split("classifiers"));
    const learner = createSac(engine, log.scaling, settings, context.rng.split("learner"), {
      targets(batch, { critics, softValue }) {
        const rewards = shiftsAwareRewards(batch, shifts, settings);
        return {
          targets: critics.backup({ ...batch, rewards }, softValue(batch.nextObservations)),
          correction: tf.mean(tf.sub(rewards, batch.rewards)),
        };
      },
    });
    const update: typeof learner.update = (progress) => ({ ...learner.update(progress), ...shifts.accuracies() });
    learnInModel({ engine, log, model, learner: { ...learner, update } }, settings, context, {
      successor,
      afterRound: shifts.learn,
    });
    return learnedInModel(problem, learner, { ...details, ...metricsOf(shifts.accuracies()) });
  },
};
