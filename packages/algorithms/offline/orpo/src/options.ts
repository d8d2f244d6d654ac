import {
  modelBasedOptions,
  paperPresets,
  publishedSettings,
  suggestModelBased,
  td3BcOptions,
} from "@ballast-rl/actor-critic";
import { BallastError, type Dataset, type OptionValues, option } from "@ballast-rl/core";
import { learnerOption } from "./learners.js";
import { measures } from "./measures.js";

const SHARE = { min: 0, max: 1 };
const MEASURES = Object.keys(measures) as (keyof typeof measures)[];

export const options = {
  penalty: option.number(
    1,
    "Reward that the policy loses per unit of model uncertainty. Higher keeps closer to the log; 0 trusts the model fully.",
    { min: 0 },
  ),
  optimism: option.number(
    0.015,
    "Reward that the explorer gains per unit of model uncertainty. Higher is bolder; at -penalty it is as cautious as the policy.",
  ),
  uncertainty: option.choice(
    "disagreement",
    `How the model's uncertainty is measured: ${MEASURES.join(", ")}.`,
    MEASURES,
  ),
  learner: learnerOption("td3bc", "How the policy learns: td3bc or sac. With none, the explorer is deployed.", [
    "td3bc",
    "sac",
    "none",
  ]),
  explorer: option.choice(
    "optimistic",
    "What makes the extra trips: optimistic, frozen (trained first, then fixed), uniform actions, a vae of logged actions, or none.",
    ["optimistic", "frozen", "uniform", "vae", "none"],
  ),
  explorerLearner: learnerOption("sac", "How an optimistic or frozen explorer learns: sac or td3bc.", ["sac", "td3bc"]),
  explorerHorizon: option.integer(5, "Steps in one of the explorer's trips. Longer reaches further from the log.", {
    min: 1,
    max: 1000,
  }),
  explorerShare: option.number(
    0.45,
    "Share of the policy's batch drawn from the explorer's trips. Higher follows the explorer more.",
    SHARE,
  ),
  explorerRealShare: option.number(
    0.05,
    "Share of the explorer's batch drawn from the log. Higher trusts the model less.",
    SHARE,
  ),
  rewardMargin: option.number(
    1,
    "How far an imagined reward may pass the logged range, as a share of it. Higher is bolder; 0 believes in nothing better than was logged.",
    { min: 0, max: 1000 },
  ),
  vaeSteps: option.integer(5000, "Updates of the vae explorer. More fit the logged actions more closely."),
  ...td3BcOptions,
  ...modelBasedOptions,
  // A learner keeps well clear of a fence, so at the usual distance the explorer would hardly leave the log.
  margin: { ...modelBasedOptions.margin, default: 0.75 },
};

/**
 * The options of {@link orpo}.
 * @interface
 */
export type OrpoOptions = OptionValues<typeof options>;

export function suggest(log: Dataset): Partial<OrpoOptions> {
  return { ...suggestModelBased(log), ...(log.action.kind === "discrete" && { learner: "sac" }) };
}

/** Refuses what cannot work, before any time is spent on a model. */
export function checkOptions(settings: OrpoOptions, { action }: Dataset): void {
  const { learner, explorer, explorerLearner, realShare, explorerShare } = settings;
  if (learner === "none" && explorer !== "optimistic") {
    const problem = `With learner=none the optimistic explorer is deployed, but explorer is ${explorer}.`;
    throw new BallastError("option", problem, "Leave explorer unset, or set learner to td3bc or sac.");
  }
  if (action.kind === "discrete" && [learner, explorerLearner].includes("td3bc")) {
    const remedy = "Set learner and explorerLearner to sac.";
    throw new BallastError("unsupported", "td3bc needs continuous actions, and these are discrete.", remedy);
  }
  if (learner !== "none" && explorer !== "none" && realShare + explorerShare > 1 + 1e-9) {
    const problem = `realShare, ${realShare}, and explorerShare, ${explorerShare}, add up to more than a whole batch.`;
    throw new BallastError("option", problem, "Lower one of them.");
  }
}

const tuned = (
  uncertainty: OrpoOptions["uncertainty"],
  penalty: number,
  optimism: number,
  explorerHorizon: number,
  horizon = 5,
): Partial<OrpoOptions> => ({ uncertainty, penalty, optimism, explorerHorizon, horizon });
const REPLAY = { realShare: 0.5, explorerShare: 0.3 };
const JUMP = { ...tuned("aleatoric", 1, 0.1, 5), explorerShare: 0.05 };

/** From App. C.1 and C.4 of the paper, and its Table 5. */
export const presets = paperPresets<OrpoOptions>(
  { ...publishedSettings, ...tuned("ensemble-std", 1, 0.015, 5), valueWeight: 2.5, rewardMargin: 1000 },
  {
    "halfcheetah-random": tuned("ensemble-std", 6.64, 0.015, 5),
    "halfcheetah-medium": tuned("ensemble-variance", 5.92, 0.015, 1),
    "halfcheetah-medium-replay": { ...tuned("ensemble-variance", 0.96, 0.002, 5), ...REPLAY },
    "halfcheetah-medium-expert": tuned("aleatoric", 4.56, 0.015, 1),
    "halfcheetah-jump": JUMP,
    "halfcheetah-jump-hard": JUMP,
    "hopper-random": tuned("aleatoric", 5.9, 0.015, 5),
    "hopper-medium": tuned("aleatoric", 5, 0.015, 1),
    "hopper-medium-replay": { ...tuned("aleatoric", 2.5, 0.005, 5), ...REPLAY },
    "hopper-medium-expert": tuned("aleatoric", 10, 0.015, 5),
    "walker2d-random": tuned("ensemble-variance", 0.21, 0.002, 5, 1),
    "walker2d-medium": tuned("ensemble-std", 5.28, 0.015, 1, 1),
    "walker2d-medium-replay": { ...tuned("ensemble-std", 2.48, 0.015, 1, 1), ...REPLAY },
    "walker2d-medium-expert": tuned("aleatoric", 2.5, 0.015, 1, 1),
    riskworld: { ...tuned("ensemble-std", 100, 1, 5), steps: 10_000 },
  },
);
