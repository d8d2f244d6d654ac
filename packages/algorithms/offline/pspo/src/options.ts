import { learnerOptions, paperPresets, rolloutOptions, suggestForLog } from "@ballast-rl/actor-critic";
import { type Dataset, type OptionValues, option } from "@ballast-rl/core";
import { openModelOptions, suggestModel } from "@ballast-rl/dynamics";

export const options = {
  sharpness: option.number(
    1,
    "The paper's β: how strongly members with a lower error are favoured. 0 weighs them all alike.",
    { min: 0 },
  ),
  regularisation: option.number(
    0.05,
    "The paper's α: reward lost per nat of divergence from the logging policy. Higher keeps closer to it; 0 ignores it.",
    { min: 0 },
  ),
  trustRadius: option.number(
    0.01,
    "The paper's ε: the divergence allowed from the policy's own recent average. Lower is steadier and slower.",
    { above: 0 },
  ),
  multiplierRate: option.number(1e-3, "Step size for the trust region's multiplier. 0 lifts the limit.", { min: 0 }),
  evidence: option.choice(
    "critic",
    "A member's error: its disagreement with the critic, or, unlike the paper, its likelihood of held-out rows.",
    ["critic", "likelihood"],
  ),
  redraw: option.choice("step", "Whether a rollout draws a member at every step, or keeps one for the episode.", [
    "step",
    "episode",
  ]),
  posteriorMembers: option.integer(10, "The most elites in the posterior, drawn at random. Each one costs time."),
  actionDraws: option.integer(2, "Continuous actions tried for each next value. More are less biased, and slower.", {
    min: 1,
    max: 1000,
  }),
  stateDraws: option.integer(
    1,
    "Next observations drawn from each member. More judge it with less noise, more slowly.",
    {
      min: 1,
      max: 1000,
    },
  ),
  components: option.integer(4, "Gaussians in the model of the logging policy. More fit more habits.", {
    min: 1,
    max: 100,
  }),
  cloneSteps: option.integer(5000, "Updates spent on that model, and again on the actor's start."),
  ...learnerOptions,
  ...rolloutOptions,
  realShare: { ...rolloutOptions.realShare, default: 0.5 },
  ...openModelOptions,
};

/**
 * The options of {@link pspo}.
 * @interface
 */
export type PspoOptions = OptionValues<typeof options>;

const modelOfWidth = (width: number): Partial<PspoOptions> => ({ modelHidden: new Array(4).fill(width) });

const HOPPER_LOGS = ["random", "medium", "expert", "medium-expert", "medium-replay", "full-replay"];

/** Appendix E. What the paper does not give, such as α and ε, keeps its default. */
export const presets = paperPresets<PspoOptions>(
  {
    steps: 1_000_000,
    discount: 0.99,
    layerNorm: false,
    hidden: [256, 256],
    batchSize: 256,
    actorLearningRate: 3e-5,
    criticLearningRate: 3e-4,
    targetRate: 0.005,
    sharpness: 1,
    members: 100,
    elites: 100,
    posteriorMembers: 10,
    actionDraws: 10,
    cloneSteps: 100_000,
    margin: 1,
    ...modelOfWidth(512),
    modelSteps: 2_000_000,
    modelLearningRate: 1e-4,
    units: "raw",
  },
  Object.fromEntries(HOPPER_LOGS.map((log) => [`hopper-${log}`, modelOfWidth(256)])),
);

/** Each target asks the critics about every member, so networks, batches and rounds of rollouts stay small. */
export function suggest(log: Dataset): Partial<PspoOptions> {
  return { ...suggestModel(log), hidden: [128, 128], batchSize: 128, rolloutStarts: 4000, ...suggestForLog(log) };
}
