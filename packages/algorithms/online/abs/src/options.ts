import {
  type Algorithm,
  type Env,
  type Option,
  type OptionValues,
  option,
  type PolicyFile,
  spaceSize,
} from "@ballast-rl/core";
import type { Vector } from "./vectors.js";

/** From a policy to its discounted action-value function, all in the environment's units. */
export type KnownValue = (policy: (observation: Vector) => Vector) => (observation: Vector, action: Vector) => number;

function fromCode<Callback>(description: string): Option<Callback | undefined> {
  const parse = (given: unknown): Callback | undefined =>
    typeof given === "function" ? (given as Callback) : undefined;
  return { description: `From code: ${description}`, default: undefined, expects: "a function", parse };
}

export const accepts: Algorithm<unknown, "env">["accepts"] = {
  source: "env",
  observations: ["continuous"],
  actions: ["continuous"],
};

const POSITIVE = { min: 1e-9, max: 1e6 };

const searchOptions = {
  steps: option.integer(30, "Moves of the central policy."),
  discount: option.number(0.99, "Of the return that is maximised. Higher looks further ahead.", { above: 0, below: 1 }),
  inputs: option.choice(
    "ranged",
    "What the policy multiplies: observations scaled by their extremes and a constant, standardised ones, or raw ones.",
    ["ranged", "standardised", "raw"],
  ),
  limiter: option.choice(
    "tanh",
    "What keeps actions within their bounds. With clip, the policy is linear inside them.",
    ["tanh", "clip"],
  ),
  probeSpread: option.number(
    0.15,
    "The deviation of each parameter in random trials. Higher tries bolder policies.",
    POSITIVE,
  ),
  sharedStarts: option.flag(
    true,
    "Gives the trials of one move the same random numbers, so that luck does not pass for a difference between policies.",
  ),
  afterUpdate: fromCode<(policy: PolicyFile, episodes: number) => void>(
    "a function that is given the policy and the episodes used, after each move.",
  ),
};

const processOptions = {
  ...searchOptions,
  centreEpisodes: option.integer(2, "Episodes of each central policy. More measure the noise better.", {
    min: 1,
    max: 1000,
  }),
  queries: option.integer(
    6,
    "Chosen trials before each move. More make it surer. The default grows with the policy's size.",
    {
      min: 0,
    },
  ),
  window: option.integer(
    21,
    "The latest trials that the Gaussian process sees. The run begins with as many random ones.",
    {
      min: 2,
      max: 2000,
    },
  ),
  shortestLength: option.number(
    0.02,
    "The kernel's least length, over the root of the number of parameters.",
    POSITIVE,
  ),
  longestLength: option.number(
    0.2,
    "Its greatest, likewise. Higher suits a smoother return, and makes longer moves.",
    POSITIVE,
  ),
  radius: option.number(
    0.4,
    "The most that a chosen trial changes any parameter. Lower keeps closer to the centre.",
    POSITIVE,
  ),
  fitRestarts: option.integer(
    1,
    "Starts of each search for the kernel. More are slower, and miss the best less often.",
  ),
  queryRestarts: option.integer(4, "Starts of each search for the next trial, likewise."),
};

export const absOptions = {
  ...processOptions,
  stepSize: option.number(0.005, "Multiplies each move, whose mean entry is then cut to longestLength.", POSITIVE),
  anneal: option.flag(true, "Lowers that limit to zero over the run, so that the last policy is a settled one."),
  critics: option.integer(3, "Critics, of two networks each. More are steadier and slower.", { min: 1, max: 64 }),
  weighting: option.choice("softmax", "Weights the critics by how well they explain the trials' returns, or evenly.", [
    "softmax",
    "even",
  ]),
  calibrate: option.flag(
    true,
    "Shrinks the critics' advantages as far as the trials' returns contradict them, so that poor critics do little harm.",
  ),
  resetWorst: option.flag(true, "Gives the worst of several critics new weights at each move."),
  hidden: option.integers([32, 32], "The widths of the critics' hidden layers.", { min: 2, max: 4096 }),
  criticSteps: option.integer(
    100,
    "Critic updates after each trial. More use the episodes better, and take most of the time.",
  ),
  batchSize: option.integer(64, "Steps in each of those updates.", { min: 1, max: 65_536 }),
  learningRate: option.number(0.003, "Of the critics. Higher is faster and noisier.", { above: 0 }),
  targetRate: option.number(0.1, "How fast the target networks follow. Lower is steadier, and needs more updates.", {
    above: 0,
    max: 1,
  }),
  dropout: option.number(0.01, "The share of hidden units that is dropped in training.", { min: 0, below: 1 }),
  replaySize: option.integer(100_000, "The latest steps that the critics learn from."),
  returnScale: option.number(0, "A bound on the size of discounted returns. 0 takes it from the trials.", { min: 0 }),
  visitedStates: option.integer(
    100,
    "About the most states of a trial that the critics are asked about. Fewer is faster.",
  ),
  knownValue: fromCode<KnownValue>("a function from a policy to its exact action values, which replaces the critics."),
};

export const mpdOptions = {
  ...processOptions,
  stride: option.number(0.02, "The length of each small step of a move.", POSITIVE),
  mostStrides: option.integer(100, "The most small steps in a move."),
  leastSureness: option.number(
    0.385,
    "A move ends when the z-score of going up falls to this. The default is a 65% chance. Higher makes shorter moves.",
    { min: 0 },
  ),
};

export const arsOptions = {
  ...searchOptions,
  steps: { ...searchOptions.steps, default: 100 },
  directions: option.integer(4, "Random directions before each move, with two episodes each. More make it surer."),
  keptShare: option.number(0.5, "The share of them, from the best down, that a move follows.", { above: 0, max: 1 }),
  stepSize: option.number(0.1, "About how far each parameter moves.", POSITIVE),
};

export type SearchOptions = OptionValues<typeof searchOptions>;
export type ProcessOptions = OptionValues<typeof processOptions>;

/**
 * The options of {@link abs}.
 * @interface
 */
export type AbsOptions = OptionValues<typeof absOptions>;

/**
 * The options of {@link mpd}.
 * @interface
 */
export type MpdOptions = OptionValues<typeof mpdOptions>;

/**
 * The options of {@link ars}.
 * @interface
 */
export type ArsOptions = OptionValues<typeof arsOptions>;

/** Close to the paper's sizes, which run from 6 queries for 4 parameters to 24 for 216. */
export function suggestSizes({ observation, action }: Env): Partial<ProcessOptions> {
  const queries = Math.min(24, Math.max(6, Math.round(3 * Math.sqrt(spaceSize(observation) * spaceSize(action)))));
  return { queries, window: 3 * (queries + 1), centreEpisodes: Math.max(2, Math.round(queries / 5)) };
}
