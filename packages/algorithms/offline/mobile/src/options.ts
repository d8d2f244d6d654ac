import { modelBasedOptions, paperPresets, publishedSettings } from "@ballast-rl/actor-critic";
import { type OptionValues, option } from "@ballast-rl/core";

export const options = {
  penalty: option.number(
    1,
    "Value lost per unit of the elites' disagreement about it. Higher keeps closer to the log; 0 trusts the model fully.",
    { min: 0 },
  ),
  draws: option.integer(
    1,
    "Next observations drawn from each elite. More measure disagreement better, and take longer.",
    { min: 1, max: 100 },
  ),
  sharedNoise: option.flag(
    true,
    "Gives every elite the same random draws, so that noise does not pass for disagreement.",
  ),
  measureAt: option.choice(
    "update",
    "When a row's penalty is measured: at each update, or once at its rollout, which is faster and staler.",
    ["update", "rollout"],
  ),
  maskTerminals: option.flag(true, "Counts a successor that ends the episode as worth nothing in the penalty."),
  convention: option.choice(
    "paper",
    "The penalty as in the paper, or as in its authors' code: undiscounted, and dividing by one elite fewer.",
    ["paper", "code"],
  ),
  backup: option.choice(
    "soft",
    "The next value: soft has the entropy bonus, plain has none, and max takes the best of 10 drawn actions.",
    ["soft", "plain", "max"],
  ),
  floor: option.choice(
    "rewards",
    "The least target: what the worst logged reward adds up to, zero, or none. Zero ruins a task with negative values.",
    ["rewards", "zero", "none"],
  ),
  critics: option.integer(2, "Critics, of which the lowest counts. More are more cautious, and slower.", {
    min: 1,
    max: 100,
  }),
  ...modelBasedOptions,
};

/**
 * The options of {@link mobile}.
 * @interface
 */
export type MobileOptions = OptionValues<typeof options>;

const EQUATIONS = {
  ...publishedSettings,
  draws: 10,
  measureAt: "update",
  sharedNoise: false,
  maskTerminals: false,
  floor: "none",
} as const;
const CODE = { convention: "code", floor: "zero", backup: "plain" } as const;
const ADROIT = {
  ...CODE,
  critics: 10,
  hidden: [256, 256, 256],
  modelHidden: [400, 400, 400, 400],
  actorLearningRate: 3e-5,
  steps: 200_000,
  backup: "max",
  units: "scaled",
} as const;

type Tuned = Readonly<Record<string, readonly [penalty: number, horizon: number]>>;

const LOCOMOTION: Tuned = {
  "halfcheetah-random": [0.5, 5],
  "halfcheetah-medium": [0.5, 5],
  "halfcheetah-medium-replay": [0.5, 5],
  "halfcheetah-medium-expert": [1, 5],
  "hopper-random": [0.1, 5],
  "hopper-medium": [1.5, 5],
  "hopper-medium-replay": [0.1, 5],
  "hopper-medium-expert": [1.5, 5],
  "walker2d-random": [2, 5],
  "walker2d-medium": [1, 5],
  "walker2d-medium-replay": [0.5, 1],
  "walker2d-medium-expert": [1.5, 1],
  "neorl-halfcheetah-low": [0.5, 5],
  "neorl-halfcheetah-medium": [0.5, 5],
  "neorl-halfcheetah-high": [1.5, 5],
  "neorl-hopper-low": [2.5, 5],
  "neorl-hopper-medium": [1.5, 5],
  "neorl-hopper-high": [2.5, 5],
  "neorl-walker2d-low": [2.5, 1],
  "neorl-walker2d-medium": [2.5, 1],
  "neorl-walker2d-high": [2.5, 1],
};

const HANDS: Tuned = {
  "pen-human": [1, 1],
  "pen-cloned": [0.5, 1],
  "door-human": [3, 3],
  "door-cloned": [0.5, 3],
  "hammer-human": [0.5, 3],
  "hammer-cloned": [3, 3],
};

const byTask = (tuned: Tuned, common: Partial<MobileOptions>): Record<string, Partial<MobileOptions>> =>
  Object.fromEntries(
    Object.entries(tuned).map(([task, [penalty, horizon]]) => [task, { ...common, penalty, horizon }]),
  );

/** The penalties for each task were tuned with the authors' code, so those presets follow it. */
export const presets: Record<string, Partial<MobileOptions>> = {
  ...paperPresets<MobileOptions>(EQUATIONS, { ...byTask(LOCOMOTION, CODE), ...byTask(HANDS, ADROIT) }),
  reference: { ...EQUATIONS, ...CODE },
};
