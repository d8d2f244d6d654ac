import { BallastError, type OptionValues, option, orThrow } from "@ballast-rl/core";
import { ambiguityOption, parseAmbiguity } from "@ballast-rl/robust-sets";

export const sharedOptions = {
  ambiguity: ambiguityOption(
    "cressie-read:0.1:2",
    "How far each pair's outcomes may shift: cressie-read:RADIUS:ORDER, chi2, kl or contamination. A larger radius is more cautious; 0 is Q-learning.",
    ["cressie-read", "chi2", "kl", "contamination"],
  ),
  estimator: option.choice(
    "timescales",
    "timescales is DRQ. The baselines multilevel and model-based draw many outcomes of one pair, so they need a finite model.",
    ["timescales", "multilevel", "model-based"],
  ),
  steps: option.integer(3_000_000, "Transitions drawn. More are more exact."),
  valueDecay: option.number(0.3, "How fast Q's step size falls. Higher is steadier, and forgets early errors later.", {
    above: 0,
    max: 1,
  }),
  dualStep: option.number(0, "The unit of η's steps, in units of reward. 0 takes each sample's distance from η.", {
    min: 0,
  }),
  clock: option.choice("pair", "Whether step sizes fall with a pair's own visits, or with all steps.", [
    "pair",
    "global",
  ]),
  levelChance: option.number(0.6, "For multilevel, the chance to stop doubling a batch. Higher draws fewer.", {
    above: 0.5,
    below: 1,
  }),
  maxError: option.number(
    0.05,
    "The error, as a share of the values' size, above which the run counts as not converged.",
    {
      above: 0,
    },
  ),
};

export const discount = option.number(0.9, "The weight of the next step against this one. Higher needs more steps.", {
  min: 0,
  below: 1,
});

export const envOptions = {
  ...sharedOptions,
  discount,
  exploration: option.number(0.1, "The chance of a random action. Higher learns more about the other actions.", {
    min: 0,
    max: 1,
  }),
};

export type SharedOptions = OptionValues<typeof sharedOptions>;

/**
 * The options of {@link drq}. A log has no `exploration`, and a model brings its own `discount`.
 * @interface
 */
export type DrqOptions = OptionValues<typeof envOptions>;

export type Settings = Omit<DrqOptions, "exploration">;

/** A Cressie-Read ball, of which KL is order 1. Contamination has no order. */
export interface Ball {
  readonly radius: number;
  readonly order?: number;
}

export function ballOf({ ambiguity, estimator }: SharedOptions): Ball {
  const set = orThrow(parseAmbiguity(ambiguity));
  const radius = "radius" in set ? set.radius : 0;
  if (set.kind === "chi2") return { radius: radius / 2, order: 2 };
  if (set.kind === "kl") return { radius, order: 1 };
  if (set.kind !== "cressie-read") {
    if (estimator !== "multilevel") return { radius };
    throw new BallastError("option", "One draw estimates contamination without bias.", "Leave out multilevel.");
  }
  if (set.order === 1 || set.order >= 1.1) return set;
  throw new BallastError("option", `The moments of order ${set.order} overflow.`, "Use 1.1 or more, or kl.");
}
