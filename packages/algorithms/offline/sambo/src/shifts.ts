import { type BatchTensors, type Buffers, createDensityRatio, type DensityRatio } from "@ballast-rl/actor-critic";
import { keep, type Rng } from "@ballast-rl/core";
import type { DynamicsModel } from "@ballast-rl/dynamics";
import type { Engine } from "@ballast-rl/nn";
import * as tf from "@tensorflow/tfjs-core";
import type { SamboOptions } from "./options.js";

/** SAMBO's classifiers. One whose weight is 0 is never made, and its log ratio is 0. */
export interface Shifts {
  /** Inside a step: log p(s' | s, a) / model(s' | s, a), as `[rows]`. */
  modelBias(batch: BatchTensors): tf.Tensor;
  /** Inside a step: log π(a | s) / logging policy(a | s), as `[rows]`. */
  policyShift(batch: BatchTensors): tf.Tensor;
  /** Call it after each round of rollouts. */
  learn(buffers: Buffers, step: number): void;
  /** Each classifier's accuracy in its latest round, as a metric. */
  accuracies(): Readonly<Record<string, Float32Array>>;
}

export function createShifts(
  engine: Engine,
  { scaling, ensemble }: DynamicsModel,
  options: SamboOptions,
  rng: Rng,
): Shifts {
  const { width } = scaling.observation;
  const pairWidth = width + scaling.action.width;
  const [shift, scale] = [ensemble.targetShift, ensemble.targetScale].map(({ values }) => [
    ...values.subarray(0, width),
  ]);
  const pairs = ({ observations, actions }: BatchTensors): tf.Tensor => tf.concat([observations, actions], 1);
  // A step is small beside the observation, so a classifier sees the standardised change instead of where it ends.
  const transitions = (batch: BatchTensors): tf.Tensor =>
    tf.concat([pairs(batch), tf.div(tf.sub(tf.sub(batch.nextObservations, batch.observations), shift), scale)], 1);
  const classifier = (name: string, features: typeof pairs, inputs: number): DensityRatio =>
    createDensityRatio(engine, scaling, features, inputs, options, rng.split(name));

  const transition = options.modelBiasWeight > 0 ? classifier("transition", transitions, pairWidth + width) : undefined;
  const visit = transition && options.pureRatio ? classifier("visit", pairs, pairWidth) : undefined;
  const action = options.policyShiftWeight > 0 ? classifier("action", pairs, pairWidth) : undefined;
  const seen = action && classifier("state", ({ observations }) => observations, width);

  // A joint ratio, less the ratio of what it is conditioned on, is the conditional ratio (App. A.2.2).
  const difference = (batch: BatchTensors, joint?: DensityRatio, given?: DensityRatio): tf.Tensor =>
    tf.sub(joint?.logRatio(batch) ?? tf.zerosLike(batch.rewards), given?.logRatio(batch) ?? 0);
  // `mark` is where the latest round of imagined rows begins.
  const state = keep(engine, { accuracies: {} as Record<string, Float32Array>, mark: 0 });
  const teach = (
    named: Record<string, DensityRatio | undefined>,
    ...stores: Parameters<DensityRatio["learn"]>
  ): void => {
    for (const [name, ratio] of Object.entries(named)) {
      if (ratio) state.accuracies[`${name}Accuracy`] = Float32Array.of(ratio.learn(...stores));
    }
  };

  return {
    modelBias: (batch) => difference(batch, transition, visit),
    policyShift: (batch) => difference(batch, action, seen),
    learn({ logged, imagined }, step) {
      const isLearning = (frozenAt: number): boolean => frozenAt === 0 || step < frozenAt;
      if (isLearning(options.freezeModelBiasAt)) teach({ transition, visit }, logged, imagined);
      if (isLearning(options.freezePolicyShiftAt)) teach({ action, state: seen }, imagined.since(state.mark), logged);
      state.mark = imagined.state.added;
    },
    accuracies: () => state.accuracies,
  };
}
