import { learnerOptions, onlineOptions, paperPresets } from "@ballast-rl/actor-critic";
import { type Env, type OptionValues, option, spaceSize } from "@ballast-rl/core";

export const options = {
  valueLoss: option.choice(
    "weighted",
    "Where the critics' importance weight goes: on the whole error, inside the target as in V-trace, or on the target.",
    ["weighted", "vtrace", "base"],
  ),
  importance: option.flag(true, "Weighs replayed steps. Without it, they all pass for the present policy's."),
  weightLimit: option.number(1, "The largest importance weight. Higher is less biased, and noisier.", { min: 1 }),
  actorLoss: option.choice(
    "ratio",
    "ratio learns nothing from a step past weightLimit, and score does; ppo clips instead of projecting.",
    ["ratio", "score", "ppo"],
  ),
  meanBound: option.number(0.1, "The KL by which the mean may leave its anchor. Higher is faster and less stable.", {
    above: 0,
    max: 1000,
  }),
  covarianceBound: option.number(5e-4, "The same for the deviations. Higher lets exploration change sooner.", {
    min: 1e-8,
    max: 10,
  }),
  anchorEvery: option.integer(1000, "Updates between moves of the trust region's anchor. Fewer let it travel faster."),
  projectionWeight: option.number(10, "The actor's pull towards its projection. Higher keeps it nearer the region.", {
    min: 0,
  }),
  clipRange: option.number(0.2, "With actorLoss=ppo, how far from 1 a ratio still pays. Higher is less stable.", {
    above: 0,
    below: 1,
  }),
  actorEvery: option.integer(2, "Updates for each one that the actor joins. More let the critics catch up."),
  critics: option.integer(2, "Critics, of which the lowest gives advantages. More are steadier and slower.", {
    min: 1,
    max: 100,
  }),
  spread: option.choice("shared", "Whether all states share the actor's deviations, or each has its own.", [
    "shared",
    "state",
  ]),
  deviation: option.number(1, "The actor's first deviation, before tanh. Higher explores more.", { min: 0.01, max: 5 }),
  normalise: option.flag(true, "Keeps standardising observations after the warm-up, as their range grows."),
  anneal: option.flag(true, "Lowers the actor's step size to zero over the run, which steadies the last policy."),
  ...learnerOptions,
  ...onlineOptions,
  layerNorm: option.flag(true, "Normalises the critics' first hidden layer."),
  steps: { ...learnerOptions.steps, default: 300_000 },
  batchSize: option.integer(64, learnerOptions.batchSize.description, { min: 2, max: 65_536 }),
  actorLearningRate: { ...learnerOptions.actorLearningRate, default: 5e-4 },
  criticLearningRate: { ...learnerOptions.criticLearningRate, default: 5e-4 },
  replaySize: { ...onlineOptions.replaySize, default: 500_000 },
};

/**
 * The options of {@link vlearn} and {@link vtrace}.
 * @interface
 */
export type VlearnOptions = OptionValues<typeof options>;

/** Smaller networks and a quicker pace for few observations. Actions do not count, as the critics never see them. */
export function suggest({ observation }: Env): Partial<VlearnOptions> {
  if (spaceSize(observation) > 8) return {};
  const rates = { actorLearningRate: 1e-3, criticLearningRate: 1e-3, targetRate: 0.01 };
  return { hidden: [64, 64], steps: 40_000, warmupSteps: 1000, anchorEvery: 200, ...rates };
}

/** Table 1. The paper has no warm-up, but a few steps must set the scale of rewards. */
const GYMNASIUM: Partial<VlearnOptions> = {
  steps: 1_000_000,
  hidden: [256, 256],
  actorLearningRate: 5e-4,
  criticLearningRate: 5e-4,
  targetRate: 0.005,
  meanBound: 0.1,
  covarianceBound: 5e-4,
  anchorEvery: 1000,
  batchSize: 64,
  replaySize: 500_000,
  warmupSteps: 100,
  anneal: false,
};

/** Table 2. */
const MANY_JOINTS: Partial<VlearnOptions> = { hidden: [512, 512], actorLearningRate: 1e-4, criticLearningRate: 1e-4 };

export const presets = paperPresets(GYMNASIUM, { dog: MANY_JOINTS, myohand: MANY_JOINTS });
