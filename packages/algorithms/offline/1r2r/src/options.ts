import { modelBasedOptions, paperPresets, publishedSettings } from "@ballast-rl/actor-critic";
import { type OptionValues, option } from "@ballast-rl/core";
import { distortionOption } from "./rank-weights.js";

export const options = {
  risk: distortionOption,
  candidates: option.integer(10, "Successors drawn and ranked at each imagined step. More see further into the tail.", {
    min: 2,
    max: 200,
  }),
  ...modelBasedOptions,
  realShare: {
    ...modelBasedOptions.realShare,
    default: 0.5,
    description: "Share of each batch drawn from the log. Higher trusts the model less, and dilutes `risk`.",
  },
};

/**
 * The options of {@link oneRisk}.
 * @interface
 */
export type OneRiskOptions = OptionValues<typeof options>;

type Tuned = readonly [horizon: number, cvarLevel: number, wangShift: number];

const USUAL: Tuned = [5, 0.9, 0.1];

/** The paper's Table 6. */
const TUNED: Readonly<Record<string, Tuned>> = {
  "halfcheetah-random": USUAL,
  "halfcheetah-medium": USUAL,
  "halfcheetah-medium-replay": USUAL,
  "halfcheetah-medium-expert": USUAL,
  "hopper-random": [5, 0.7, 0.5],
  "hopper-medium": USUAL,
  "hopper-medium-replay": [1, 0.5, 0.75],
  "hopper-medium-expert": USUAL,
  "walker2d-random": USUAL,
  "walker2d-medium": USUAL,
  "walker2d-medium-replay": [1, 0.9, 0.1],
  "walker2d-medium-expert": [1, 0.7, 0.5],
  "hopper-moderate-noise-medium": USUAL,
  "hopper-moderate-noise-medium-replay": [5, 0.7, 0.5],
  "hopper-moderate-noise-medium-expert": [5, 0.7, 0.75],
  "hopper-high-noise-medium": USUAL,
  "hopper-high-noise-medium-replay": [5, 0.5, 0.75],
  "hopper-high-noise-medium-expert": [5, 0.9, 0.5],
  "walker2d-moderate-noise-medium": [1, 0.9, 0.5],
  "walker2d-moderate-noise-medium-replay": [1, 0.9, 0.1],
  "walker2d-moderate-noise-medium-expert": [1, 0.5, 0.75],
  "walker2d-high-noise-medium": [1, 0.7, 0.1],
  "walker2d-high-noise-medium-replay": [1, 0.9, 0.1],
  "walker2d-high-noise-medium-expert": [1, 0.7, 0.5],
  "hiv-treatment": [1, 0.7, 0.5],
};

const byTask = Object.entries(TUNED).flatMap(([task, [horizon, level, shift]]) => [
  [task, { horizon, risk: `cvar:${level}` }],
  [`${task}-wang`, { horizon, risk: `wang:${shift}` }],
]);

export const presets = paperPresets<OneRiskOptions>(
  {
    ...publishedSettings,
    risk: "cvar:0.9",
    candidates: 10,
    realShare: 0.5,
    steps: 2_000_000,
    hidden: [256, 256, 256],
    modelLearningRate: 3e-4,
    // No penalty is weighed against the rewards, and the paper's code also rescales those of its own tasks.
    units: "scaled",
  },
  {
    ...Object.fromEntries(byTask),
    "currency-exchange": {
      risk: "cvar:0.5",
      horizon: 1,
      elites: 1,
      steps: 200_000,
      termination: "time:..19.5,holding:0.1..",
    },
  },
);
