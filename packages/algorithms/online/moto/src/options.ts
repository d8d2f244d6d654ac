import { type Env, type OptionValues, option, spaceSize } from "@ballast-rl/core";
import { monomialCount } from "./regression.js";

/** `stateDecay` is given for this many rollouts, so that it means the same at any batch size. */
export const DECAY_ROLLOUTS = 20;

export const options = {
  steps: option.integer(100, "Policy updates, each after a new batch of rollouts."),
  rollouts: option.integer(
    20,
    "Episodes in each batch. More fit the values better. The default grows with the sizes of observation and action.",
    { min: 2, max: 100_000 },
  ),
  klBound: option.number(
    0.1,
    "The most that an update changes each step's controller. Higher is faster and less sure.",
    {
      above: 0,
      max: 100,
    },
  ),
  entropyLoss: option.number(
    0.1,
    "The most entropy that each step's controller loses in an update. Lower explores for longer; 1000 lifts the bound.",
    { min: 0 },
  ),
  initialNoise: option.number(0.2, "The first controllers' deviation, as a share of half each action's range.", {
    min: 1e-9,
    max: 10,
  }),
  targets: option.choice(
    "bootstrap",
    "What Q is fitted to: the reward and the next state's fitted value, or the noisier sum of the rewards that followed.",
    ["bootstrap", "monte-carlo"],
  ),
  window: option.integer(
    5,
    "The latest batches that are learned from. 1 reuses none. The default is 3 if the environment has rewardAt.",
    { min: 1, max: 1000 },
  ),
  shareSteps: option.choice(
    "if-known",
    "When samples also serve other time steps: never, if the environment has rewardAt, or always, which is right if the reward ignores the time.",
    ["never", "if-known", "always"],
  ),
  stateEstimate: option.choice(
    "mixture",
    "Each step's states are fitted to recent batches, or propagated forward by importance weights, which degenerate more easily.",
    ["mixture", "forward"],
  ),
  stateDecay: option.number(
    0.6,
    `The weight that a state keeps in the mixture for every ${DECAY_ROLLOUTS} later rollouts. Higher is steadier and lags more.`,
    { min: 0.01, max: 1 },
  ),
  ridge: option.number(1e-8, "The penalty on the quadratics' weights. Higher suits fewer or noisier samples.", {
    min: 1e-12,
  }),
};

/**
 * The options of {@link moto}.
 * @interface
 */
export type MotoOptions = OptionValues<typeof options>;

/** Enough samples for each weight of Q. Shared time steps multiply the samples, and the work. */
export function suggest(env: Env): Partial<MotoOptions> {
  const weights = monomialCount(spaceSize(env.observation) + spaceSize(env.action));
  const atLeast = (count: number): number => Math.max(options.rollouts.default, Math.ceil(count));
  return "rewardAt" in env ? { rollouts: atLeast(weights / 2), window: 3 } : { rollouts: atLeast(2 * weights) };
}

const NO_REUSE = { window: 1, shareSteps: "never" } as const;

export const presets: Readonly<Record<string, Partial<MotoOptions>>> = {
  paper: { rollouts: 20 },
  "paper:double-link": { ...NO_REUSE, rollouts: 200 },
  "paper:quad-link": { ...NO_REUSE, rollouts: 400 },
};
