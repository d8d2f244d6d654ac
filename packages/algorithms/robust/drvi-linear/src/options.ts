import { type OptionValues, option } from "@ballast-rl/core";

export const linearOptions = {
  radius: option.number(
    0.01,
    "The KL distance by which each feature's outcomes may shift. Higher is more cautious; 0 is least-squares value iteration.",
    { min: 0 },
  ),
  pessimism: option.number(
    0,
    "PDRVI-L's charge on thinly logged features, as a share of the values' range. Higher keeps to well-logged actions.",
    { min: 0 },
  ),
  ball: option.choice("feature", "What has a KL ball of its own. pair is RPVI, which searches once for each pair.", [
    "feature",
    "pair",
  ]),
  horizon: option.integer(0, "The number of decisions to plan. 0 plans without end, and needs a discount below 1.", {
    min: 0,
    max: 10_000,
  }),
  discount: option.number(0.99, "The weight of the next step against this one. Higher looks further ahead.", {
    min: 0,
    max: 1,
  }),
  robustRewards: option.flag(true, "Whether the shift acts on rewards too, or only on next states as in the paper."),
  ridge: option.number(
    1,
    "Rows with the worst logged outcome that each feature starts with. Higher is more cautious.",
    {
      above: 0,
    },
  ),
  leastTemperature: option.number(
    0.1,
    "The lowest dual variable β, as a share of the values' range. Lower is more exact on large logs and noisier on small ones.",
    { min: 0.001, max: 10 },
  ),
  tolerance: option.number(
    1e-3,
    "Without a horizon, how near the fixed point to stop, as a share of the values' range.",
    { above: 0 },
  ),
  maxRounds: option.integer(20_000, "Without a horizon, the rounds after which values that still move are an error."),
};

/**
 * The options that {@link drviLinear} and {@link fitLinear} share.
 * @interface
 */
export type LinearOptions = OptionValues<typeof linearOptions>;
