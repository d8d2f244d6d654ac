import { learnerOptions, onlineOptions } from "@ballast-rl/actor-critic";
import { type OptionValues, option } from "@ballast-rl/core";
import { ambiguityOption } from "@ballast-rl/robust-sets";

const sharedOptions = {
  ambiguity: ambiguityOption(
    "cressie-read:0.05:2",
    "How far each step's outcomes may shift: cressie-read:RADIUS:ORDER, chi2, or l1 for RFQI. A larger radius is more cautious; 0 is DQN or FQI.",
    ["cressie-read", "chi2", "l1"],
  ),
  pooled: option.flag(
    false,
    "Takes the moment from the whole batch. That saves a network, and mixes the risks of all states.",
  ),
  steps: option.integer(50_000, "Updates. More learn longer horizons, and take longer."),
  hidden: { ...learnerOptions.hidden, default: [64, 64], description: "Widths of each network's hidden layers." },
  batchSize: { ...learnerOptions.batchSize, default: 128 },
  discount: { ...learnerOptions.discount, default: 0.97 },
  learningRate: option.number(
    1e-3,
    "Q's first step size; it falls to zero. The dual's is four times this. Higher is faster and noisier.",
    { above: 0 },
  ),
  targetRate: { ...learnerOptions.targetRate, default: 0.02 },
};

export const envOptions = {
  ...sharedOptions,
  exploration: option.number(0.1, "The chance of a random action, reached from 1 over the first tenth of the run.", {
    min: 0,
    max: 1,
  }),
  ...onlineOptions,
  warmupSteps: { ...onlineOptions.warmupSteps, default: 1000 },
};

export const logOptions = {
  ...sharedOptions,
  unloggedWeight: option.number(
    0.01,
    "How strongly the actions that a row did not take are held below its own. Higher keeps to the log; at 0 they are guesses.",
    { min: 0 },
  ),
};

export type SharedOptions = OptionValues<typeof sharedOptions>;

/**
 * The options of {@link deepDrq}.
 * @interface
 */
export type DeepDrqOptions = OptionValues<typeof envOptions>;

/**
 * The options of {@link deepDrqOnLog}.
 * @interface
 */
export type DeepDrqLogOptions = OptionValues<typeof logOptions>;
