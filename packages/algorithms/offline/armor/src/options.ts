import { isWide, learnerOptions, paperPresets, suggestForLog } from "@ballast-rl/actor-critic";
import { type Dataset, type Option, type OptionValues, option, type PolicyFile } from "@ballast-rl/core";
import { longestEpisode, openModelOptions, suggestModel } from "@ballast-rl/dynamics";

const reference: Option<string | PolicyFile> = {
  description: "The policy now in service: a policy.json or its run folder. Without one, a clone of the log is used.",
  default: "",
  expects: "the path of a policy.json or of its run folder",
  parse: (given) =>
    typeof given === "string" || (given && typeof given === "object") ? (given as string | PolicyFile) : undefined,
};

const { members: _members, elites: _elites, ...oneModelOptions } = openModelOptions;

export const options = {
  reference,
  consistency: option.number(
    1,
    "The paper's β: how closely critics and model must keep to the evidence. Lower stays nearer the reference.",
    { min: 0 },
  ),
  fitWeight: option.number(
    1,
    "The paper's λ: how closely the model must keep to the log. Lower frees the adversary; 0 imitates the reference.",
    { min: 0 },
  ),
  retreat: option.number(
    2,
    "How hard the actor is drawn back to the reference where the critic prefers that. 0 is the paper's actor.",
    { min: 0 },
  ),
  actor: option.choice(
    "auto",
    "A residual adds a correction to the reference; a cloned actor starts as an imitation of it. auto is residual if a reference is given.",
    ["auto", "residual", "cloned"],
  ),
  adversarialModel: option.flag(true, "Whether the model plays against the actor. If false, only the critics do."),
  targetShare: option.number(
    0.5,
    "The paper's w: the share of the Bellman error taken against target critics. Higher is faster and less stable.",
    { min: 0, max: 1 },
  ),
  weightLimit: option.number(100, "The largest norm of a critic's weight matrix. Lower smooths the values.", {
    above: 0,
  }),
  warmSteps: option.integer(5000, "Updates for cloning, and then for the critics, before the game starts."),
  horizon: option.integer(50, "Steps in an imagined rollout. Longer follows both policies further from the log."),
  rolloutStarts: option.integer(128, "Rollouts that each policy has under way. More give more varied pairs.", {
    min: 1,
    max: 65_536,
  }),
  rolloutEvery: option.integer(4, "Updates between steps of those rollouts. Fewer is fresher and slower."),
  pairsKept: option.integer(250_000, "Imagined observations and actions kept. More are steadier and staler.", {
    min: 1,
    max: 10_000_000,
  }),
  margin: option.number(
    0.9,
    "How far a rollout may pass an observation's logged range, as a share of it, before it restarts. 1 sets no limit.",
    { min: 0 },
  ),
  ...learnerOptions,
  criticLearningRate: {
    ...learnerOptions.criticLearningRate,
    description: "The step size of the critics, and of the model in the game. Higher is faster and noisier.",
  },
  ...oneModelOptions,
};

/**
 * The options of {@link armor}.
 * @interface
 */
export type ArmorOptions = OptionValues<typeof options>;

/** Tables 2 and 3. The paper gives no β or λ, so those keep their defaults. */
export const presets = paperPresets<ArmorOptions>({
  steps: 1_000_000,
  retreat: 0,
  discount: 0.99,
  layerNorm: false,
  warmSteps: 100_000,
  hidden: [256, 256, 256],
  batchSize: 250,
  actorLearningRate: 5e-7,
  criticLearningRate: 5e-4,
  targetRate: 0.005,
  targetShare: 0.5,
  horizon: 1000,
  rolloutStarts: 125,
  rolloutEvery: 1,
  pairsKept: 1_000_000,
  margin: 1,
  modelHidden: [512, 512, 512],
  modelSteps: 100_000,
  modelLearningRate: 5e-4,
  units: "raw",
});

/** With many columns the adversary has more of the model to bend, and in time wears the policy down to its reference. */
const WHEN_WIDE = { fitWeight: 10, mostSteps: 10_000 };

/** An update costs about three of SAC's, so networks and batches stay small. Short episodes need fewer updates. */
export function suggest(log: Dataset): Partial<ArmorOptions> {
  const longest = longestEpisode(log);
  const learner = { steps: options.steps.default, hidden: [128, 128], batchSize: 128, ...suggestForLog(log) };
  const steps = Math.round(learner.steps * Math.min(1, Math.max(0.2, longest / 100)));
  return {
    ...suggestModel(log),
    ...learner,
    steps,
    ...(isWide(log) && { fitWeight: WHEN_WIDE.fitWeight, steps: Math.min(steps, WHEN_WIDE.mostSteps) }),
    warmSteps: Math.min(10_000, Math.round(steps / 5)),
    horizon: Math.min(longest, options.horizon.default),
  };
}
