import {
  densityRatioOptions,
  modelBasedOptions,
  paperPresets,
  publishedSettings,
  suggestModelBased,
} from "@ballast-rl/actor-critic";
import { type Dataset, type OptionValues, option } from "@ballast-rl/core";
import { shiftPaysForDelay } from "./log-rewards.js";

export const options = {
  modelBiasWeight: option.number(
    0.05,
    "α: weight of the correction to imagined rows. Higher keeps to what looks like the log; 0 trusts the model fully.",
    { min: 0 },
  ),
  policyShiftWeight: option.number(
    0.05,
    "β: weight of the correction to logged rows. Higher favours logged actions that the policy would take too; 0 turns it off.",
    { min: 0 },
  ),
  reward: option.choice(
    "log",
    "What is corrected: log, the logarithm of the shifted reward, which is wary of risk; or plain, the reward itself (SAMBO-r).",
    ["log", "plain"],
  ),
  pureRatio: option.flag(
    false,
    "Corrects imagined rows for the dynamics alone. Otherwise they also lose reward for being where the log is thin.",
  ),
  freezeModelBiasAt: option.integer(0, "The update from which the transition classifier stays fixed. 0 is never.", {
    min: 0,
  }),
  freezePolicyShiftAt: option.integer(0, "The update from which the action classifiers stay fixed. 0 is never.", {
    min: 0,
  }),
  ...densityRatioOptions,
  ...modelBasedOptions,
};

/**
 * The options of {@link sambo}.
 * @interface
 */
export type SamboOptions = OptionValues<typeof options>;

export function suggest(log: Dataset): Partial<SamboOptions> {
  const shared = suggestModelBased(log);
  return {
    ...shared,
    // Each update runs three classifiers, so at the critics' full width they would add a quarter to the time.
    classifierHidden: (shared.hidden ?? options.hidden.default).map((width) => Math.min(width, 128)),
    classifierLearningRate: shared.criticLearningRate ?? options.classifierLearningRate.default,
    reward: shiftPaysForDelay(log) ? "plain" : "log",
  };
}

const tuned = (modelBiasWeight: number, policyShiftWeight: number, horizon = 5): Partial<SamboOptions> => ({
  modelBiasWeight,
  policyShiftWeight,
  horizon,
});
const SHORT = { steps: 1_000_000 };

/** From Tables 4 and 5 of the paper, and its App. C.2. It does not give the classifiers' settings. */
export const presets = paperPresets<SamboOptions>(
  { ...publishedSettings, reward: "log", classifierHidden: [256, 256], classifierLearningRate: 3e-4 },
  {
    "halfcheetah-random": tuned(0.01, 0.01),
    "halfcheetah-medium": tuned(0.03, 0.03),
    "halfcheetah-medium-replay": tuned(0.01, 0.01),
    "halfcheetah-medium-expert": tuned(0.3, 0.3),
    "hopper-random": tuned(0.02, 0.01),
    "hopper-medium": tuned(0.02, 0.01),
    "hopper-medium-replay": tuned(0.05, 0.05),
    "hopper-medium-expert": tuned(1, 1),
    "walker2d-random": tuned(0.3, 0.3),
    "walker2d-medium": { ...tuned(0.03, 0.01), freezeModelBiasAt: 1_000_000 },
    "walker2d-medium-replay": tuned(1, 1, 1),
    "walker2d-medium-expert": tuned(2, 2, 1),
    "neorl-halfcheetah-low": { ...tuned(0.1, 0.1), ...SHORT },
    "neorl-halfcheetah-medium": { ...tuned(0.1, 0.1), ...SHORT },
    "neorl-halfcheetah-high": { ...tuned(5, 1), ...SHORT, freezeModelBiasAt: 500_000, freezePolicyShiftAt: 500_000 },
    "neorl-hopper-low": tuned(0.3, 0.3),
    "neorl-hopper-medium": tuned(0.3, 0.3),
    "neorl-hopper-high": tuned(0.3, 0.3),
    "neorl-walker2d-low": tuned(3, 1, 1),
    "neorl-walker2d-medium": tuned(3, 1, 1),
    "neorl-walker2d-high": tuned(3, 1, 1),
  },
);
