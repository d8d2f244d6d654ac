import {
  createSac,
  learnOnline,
  type OnlineAgent,
  onlineAccepts,
  onlineOptions,
  type ReplayBuffer,
  type SacVariant,
  sacOptions,
  suggestOnline,
} from "@ballast-rl/actor-critic";
import { type Algorithm, keep, type OptionValues, option, type Rng } from "@ballast-rl/core";
import { type Engine, openEngine, Parameter, type ScaledLog } from "@ballast-rl/nn";
import * as tf from "@tensorflow/tfjs-core";
import { adjustments } from "./adjustments.js";
import { valueVariance } from "./value-variance.js";
import { VisitCounts } from "./visit-counts.js";

const options = {
  radius: option.number(
    1,
    "C: the KL distance by which actions may be bent after one visit. Higher is more cautious; 0 is SAC.",
    {
      min: 0,
    },
  ),
  decay: option.number(0.5, "η: the radius falls as visits^-decay. Higher trusts a state sooner.", { min: 0 }),
  form: option.choice(
    "shaped",
    "shaped is the paper's reward shaping, and potential that with each state's own λ. Only direct changes which action is best in the end.",
    ["shaped", "potential", "direct"],
  ),
  optimistic: option.flag(false, "Flips the sign of λ, so that the spread of Q raises the values."),
  bins: option.integer(
    10,
    "Cells along each observation, in which visits are counted. More keep the radius large for longer.",
    {
      min: 1,
      max: 10_000,
    },
  ),
  ...sacOptions,
  ...onlineOptions,
  steps: { ...sacOptions.steps, default: 300_000 },
};

/**
 * The options of {@link drSac}.
 * @interface
 */
export type DrSacOptions = OptionValues<typeof options>;

/**
 * DR-SAC is SAC with values that allow for an adversary who bends the actor's choice within a KL ball. The ball's
 * radius, ε = C n(s)^-η, shrinks with the visits n. To second order that costs the spread of Q over the actor's actions,
 * which the paper moves into the reward:
 *
 *     r' = r + (γ Var Q(s', ·) - Var Q(s, ·)) / 2λ,   λ = √(Var Q(s, ·) / 2ε)
 *
 * Smirnova, Dohmatob and Mary, "Distributionally Robust Reinforcement Learning", Algorithm 2.
 */
export const drSac: Algorithm<DrSacOptions, "env"> = {
  name: "dr-sac",
  summary: "DR-SAC: soft actor-critic that is cautious in states it has rarely visited.",
  paper: "Distributionally Robust Reinforcement Learning",
  accepts: onlineAccepts,
  options,
  suggest: suggestOnline,
  presets: {
    paper: {
      radius: 1,
      decay: 0.5,
      form: "shaped",
      hidden: [256, 256],
      actorLearningRate: 3e-4,
      criticLearningRate: 3e-4,
      targetRate: 0.005,
    },
  },
  async train(env, settings, context) {
    const engine = await openEngine(context);
    const createAgent = (warmup: ScaledLog, replay: ReplayBuffer): OnlineAgent =>
      robustAgent(engine, warmup, replay, settings, context.rng.split("learner"));
    const { policy, details } = learnOnline({ engine, env, createAgent }, settings, context);
    return { policy, details };
  },
};

function robustAgent(
  engine: Engine,
  warmup: ScaledLog,
  replay: ReplayBuffer,
  settings: DrSacOptions,
  rng: Rng,
): OnlineAgent {
  const { radius, decay, discount, batchSize } = settings;
  const { scaling } = warmup;
  const counts = new VisitCounts(warmup.observations, scaling.observation.width, settings.bins);
  keep(engine, { counts: counts.counts });
  const [radii, nextRadii] = [0, 1].map(() => new Parameter([batchSize]));
  const targets: SacVariant["targets"] = (batch, networks) => {
    const here = { variances: valueVariance(networks, scaling, batch.observations), radii: radii.read() };
    const next = { variances: valueVariance(networks, scaling, batch.nextObservations), radii: nextRadii.read() };
    const onward = tf.mul(discount, tf.sub(1, batch.terminals));
    const adjustment = tf.mul(settings.optimistic ? -1 : 1, adjustments[settings.form](here, next, onward));
    return {
      targets: tf.add(networks.critics.backup(batch, networks.softValue(batch.nextObservations)), adjustment),
      meanRadius: tf.mean(here.radii),
      meanAdjustment: tf.mean(adjustment),
    };
  };
  const learner = createSac(engine, scaling, settings, rng, { targets });
  return {
    learner,
    afterStep: ({ observations }) => counts.add(observations, 0),
    fillBatch(draws) {
      const { batch } = learner;
      replay.sample(draws, batch);
      for (let row = 0; row < batchSize; row++) {
        radii.values[row] = radius * counts.at(batch.observations, row) ** -decay;
        nextRadii.values[row] = radius * counts.at(batch.nextObservations, row) ** -decay;
      }
    },
  };
}
