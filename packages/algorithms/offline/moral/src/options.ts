import { paperPresets, rolloutOptions, sacOptions, suggestModelBased } from "@ballast-rl/actor-critic";
import { type Dataset, type OptionValues, option } from "@ballast-rl/core";
import { longestEpisode, openModelOptions, uncertaintyOption } from "@ballast-rl/dynamics";

// Candidates come from all members.
const { elites: _, ...modelOptions } = openModelOptions;

export const options = {
  candidates: option.integer(10, "Successors that the opponent chooses among. More are more cautious, and slower.", {
    min: 1,
    max: 200,
  }),
  rank: option.integer(2, "Which candidate the opponent takes, from the worst. Higher is bolder."),
  opponent: option.flag(true, "Without it, each step goes to a random candidate."),
  samples: option.integer(
    1,
    "Draws over which a candidate's member is scored. More fear the system's own noise less, and are slower.",
    { min: 1, max: 100 },
  ),
  penalty: option.number(0.5, "Reward lost per unit of model uncertainty. Higher keeps closer to the log.", { min: 0 }),
  uncertainty: uncertaintyOption("aleatoric"),
  episodeLength: option.integer(1000, "Steps after which an imagined episode starts again from a logged state.", {
    min: 1,
    max: 1_000_000,
  }),
  realShare: option.number(0.5, "Share of each batch drawn from the log. Each other row is a live imagined episode.", {
    min: 0,
    below: 1,
  }),
  margin: rolloutOptions.margin,
  ...sacOptions,
  ...modelOptions,
};

/**
 * The options of {@link moral}.
 * @interface
 */
export type MoralOptions = OptionValues<typeof options>;

/** Imagined episodes last as long as logged ones, and at least as far as the usual discount looks ahead. */
export function suggest(log: Dataset): Partial<MoralOptions> {
  return { ...suggestModelBased(log), episodeLength: Math.min(1000, Math.max(100, longestEpisode(log))) };
}

/** The paper has one setting for all tasks. What it leaves unsaid is PMDB's, its closest baseline, or SAC's usual. */
export const presets = paperPresets<MoralOptions>({
  members: 100,
  discount: 0.99,
  layerNorm: false,
  modelHidden: [256, 256, 256, 256],
  modelSteps: 1_000_000,
  modelLearningRate: 1e-4,
  episodeLength: 1000,
  steps: 1_000_000,
  hidden: [256, 256],
  actorLearningRate: 3e-4,
  criticLearningRate: 3e-4,
  targetRate: 0.005,
  margin: 1,
  units: "raw",
});
