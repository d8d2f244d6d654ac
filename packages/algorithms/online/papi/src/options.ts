import { type OptionValues, option } from "@ballast-rl/core";
import { onPolicyOptions, ppoOptions, trpoOptions } from "@ballast-rl/on-policy";

export const PAPER = "Projections for Approximate Policy Iteration Algorithms";

export const papiOptions = {
  variant: option.choice(
    "ppo",
    "The base update. The 0- forms bound the entropy and add no ascent; 0-ppo has no bound on KL.",
    ["ppo", "trpo", "0-ppo", "0-trpo"],
  ),
  ...onPolicyOptions,
  ...ppoOptions,
  ...trpoOptions,
  klBound: { ...trpoOptions.klBound, default: 0.02 },
  extraEpochs: option.integer(10, "Passes through the projection after the base update. More fit the batch better.", {
    min: 0,
  }),
  extraLearningRate: option.number(
    3e-4,
    "The step size of those passes, in units of the policy's noise. Higher reaches the bound sooner.",
    { above: 0, max: 1 },
  ),
  entropyRule: option.choice(
    "auto",
    "floor and exact keep the entropy above or on a falling line; halve frees it until it halves. auto suits the variant.",
    ["auto", "halve", "floor", "exact", "none"],
  ),
  finalRandomness: option.number(
    0.2,
    "Where that line ends, as a share of the first deviation, or of a discrete entropy. Higher explores for longer.",
    { min: 0.001, max: 1 },
  ),
};

/** The options of {@link papi}. */
export type PapiOptions = OptionValues<typeof papiOptions>;

const PUBLISHED = { stepsPerUpdate: 3200, steps: 312, klBound: 0.05 };

export const papiPresets: Readonly<Record<string, Partial<PapiOptions>>> = {
  paper: { ...PUBLISHED, variant: "ppo", extraEpochs: 20, criticEpochs: 10, criticLearningRate: 3e-4 },
  "paper-trpo": { ...PUBLISHED, variant: "trpo", extraEpochs: 10, traceDecay: 0.98 },
};
