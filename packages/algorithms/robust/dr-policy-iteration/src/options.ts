import { type OptionValues, option } from "@ballast-rl/core";
import { discountOption } from "@ballast-rl/dynamics-tabular";

const schemeOptions = {
  radius: option.number(
    1,
    "C: the KL distance by which action probabilities may be bent after one visit. Higher is more cautious; 0 is plain policy iteration.",
    { min: 0 },
  ),
  decay: option.number(0.5, "η: the radius falls as visits^-decay. Higher trusts a state sooner.", { min: 0 }),
  scheme: option.choice(
    "epsilon-greedy",
    "The policy that is bent. soft is a Boltzmann policy, paid for its entropy.",
    ["epsilon-greedy", "soft"],
  ),
  noise: option.number(
    0.3,
    "For epsilon-greedy, the chance of a random action after one visit. At 0 the adversary has nothing to bend.",
    { min: 0, max: 1 },
  ),
  noiseDecay: option.number(0.25, "The noise falls as visits^-noiseDecay. At 0 the values never reach the optimum.", {
    min: 0,
  }),
  temperature: option.number(0.1, "For soft, the weight of entropy in units of reward. Higher is more random.", {
    above: 0,
  }),
  deploy: option.choice("best", "Whether the result takes each state's best action, or keeps its randomness.", [
    "best",
    "random",
  ]),
};

const solverOptions = {
  method: option.choice(
    "modified",
    "Adversarial backups after each improvement: one (value), as many as help (modified), or until they settle (policy).",
    ["value", "modified", "policy"],
  ),
  maxSweeps: option.integer(1_000_000, "Passes over the states after which values that still move are an error."),
};

const rareStates = option.choice(
  "cautious",
  "exempt gives states with less than an even share of the visits no radius, as the paper's theorem does.",
  ["cautious", "exempt"],
);

export const modelOptions = {
  ...schemeOptions,
  visits: option.number(100, "The visits that each state is taken to have had. More is less cautious.", { min: 1 }),
  ...solverOptions,
};

export const logOptions = { ...schemeOptions, rareStates, discount: discountOption, ...solverOptions };

export const onlineOptions = {
  ...schemeOptions,
  rareStates,
  discount: { ...discountOption, default: 0.9 },
  steps: option.integer(500_000, "Steps in the environment. More shrink the radius, and the noise of the values."),
  behaviour: option.choice("policy", "Whose probabilities the steps are drawn from. adversary takes more bad ones.", [
    "policy",
    "adversary",
  ]),
  maxError: option.number(0.05, "The share of their size by which values may move in the second half of a run.", {
    above: 0,
  }),
};

export type SchemeOptions = OptionValues<typeof schemeOptions>;
export type SolverOptions = OptionValues<typeof solverOptions>;

/**
 * The options of {@link drPolicyIteration}.
 * @interface
 */
export type DrPolicyIterationOptions = OptionValues<typeof modelOptions>;

/**
 * The options of {@link drPolicyIterationOnLog}.
 * @interface
 */
export type DrPolicyIterationLogOptions = OptionValues<typeof logOptions>;

/**
 * The options of {@link drPolicyIterationOnline}.
 * @interface
 */
export type DrPolicyIterationOnlineOptions = OptionValues<typeof onlineOptions>;
