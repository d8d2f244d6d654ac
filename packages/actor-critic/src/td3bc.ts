import { keep, type OptionValues, option, type Rng } from "@ballast-rl/core";
import { Adam, type Engine, Mlp, normalNoise, type Scaling, stopGradient } from "@ballast-rl/nn";
import * as tf from "@tensorflow/tfjs-core";
import { type BatchTensors, Critics, lowestOf } from "./critics.js";
import { batchShapes, type Learner, learnerOptions } from "./learner.js";

/** The options of {@link createTd3Bc}. */
export const td3BcOptions = {
  ...learnerOptions,
  valueWeight: option.number(
    2.5,
    "Weight of the critic against imitation. Higher strays further from the logged actions; 0 clones them.",
    { min: 0 },
  ),
  targetNoise: option.number(
    0.2,
    "Noise on the next action in the critics' target, in half action ranges. Higher smooths the values more.",
    { min: 0 },
  ),
};

/** Values for {@link td3BcOptions}. */
export type Td3BcOptions = OptionValues<typeof td3BcOptions>;

const TARGET_NOISE_LIMIT = 0.5;
const EXPLORATION_NOISE = 0.1;

/** Eq. 5 of the paper. Dividing by the values' size makes the balance independent of the rewards' units. */
export function actorLoss(values: tf.Tensor, actions: tf.Tensor, logged: tf.Tensor, valueWeight: number): tf.Tensor {
  const weight = tf.div(valueWeight, tf.maximum(stopGradient(tf.mean(tf.abs(values))), 1e-8));
  return tf.sub(tf.mean(tf.squaredDifference(actions, logged)), tf.mul(weight, tf.mean(values)));
}

/**
 * TD3 with a cloning term, for continuous actions:
 *
 *     critics: Q(s, a) → r + γ (1 - done) min Q_target(s', π_target(s') + noise)
 *     actor:   every second update, minimise (π(s) - a)² - λ Q₁(s, π(s)), with λ = valueWeight / mean |Q₁|
 *
 * Fujimoto and Gu, "A Minimalist Approach to Offline Reinforcement Learning".
 */
export function createTd3Bc(engine: Engine, scaling: Scaling, options: Td3BcOptions, rng: Rng): Learner {
  const actor = new Mlp(
    { inputs: scaling.observation.width, hidden: options.hidden, outputs: scaling.action.width },
    rng.split("actor"),
  );
  const targetActor = actor.copy();
  const critics = new Critics(scaling, options, rng.split("critics"));
  const adam = new Adam(actor.parameters, options.actorLearningRate);

  const noisy = (network: Mlp, observations: tf.Tensor, deviation: number): tf.Tensor => {
    const actions = tf.tanh(network.apply(observations));
    const noise = tf.clipByValue(
      tf.mul(deviation, normalNoise(actions.shape)),
      -TARGET_NOISE_LIMIT,
      TARGET_NOISE_LIMIT,
    );
    return tf.clipByValue(tf.add(actions, noise), -1, 1);
  };
  const learnCritics = (batch: BatchTensors): ReturnType<Critics["learn"]> => {
    const nextActions = noisy(targetActor, batch.nextObservations, options.targetNoise);
    const nextValues = lowestOf(critics.values(critics.target, batch.nextObservations, nextActions));
    return critics.learn(batch, critics.backup(batch, nextValues));
  };
  const learnActor = (batch: BatchTensors): { actorLoss: tf.Tensor } => {
    const { loss } = adam.minimise(() => {
      const actions = tf.tanh(actor.apply(batch.observations));
      const values = critics.online.applyMember(0, tf.concat([batch.observations, actions], 1));
      return { loss: actorLoss(values, actions, batch.actions, options.valueWeight) };
    });
    critics.updateTargets();
    targetActor.follow(actor, options.targetRate);
    return { actorLoss: loss };
  };

  const inputs = batchShapes(scaling, options.batchSize);
  const criticStep = engine.compile({
    name: "TD3+BC critic update",
    inputs,
    rng: rng.split("noise"),
    body: learnCritics,
  });
  const actorStep = engine.compile({ name: "TD3+BC actor update", inputs, rng, body: learnActor });
  const state = keep(engine, { updates: 0, actorMetrics: {} });
  return {
    batch: criticStep.inputs,
    update(progress) {
      const criticMetrics = criticStep.run();
      if (++state.updates % 2 === 0) {
        actorStep.inputs.observations.set(criticStep.inputs.observations);
        actorStep.inputs.actions.set(criticStep.inputs.actions);
        adam.anneal(progress);
        state.actorMetrics = actorStep.run();
      }
      return { ...criticMetrics, ...state.actorMetrics };
    },
    explore: (observations) => noisy(actor, observations, EXPLORATION_NOISE),
    layers: () => actor.toLayers("tanh"),
  };
}
