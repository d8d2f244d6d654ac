import { BallastError } from "./errors.js";
import { checkedNumber } from "./options.js";
import type { TabularMdp } from "./tabular-mdp.js";

/** How rewards add up over time. */
export interface Criterion {
  /** From 0 to 1. At 1, without a `horizon`, the total reward until absorption. Needed unless `horizon` or `average` is set. */
  readonly discount?: number;
  /** Plans this many steps. */
  readonly horizon?: number;
  /** Maximises the long-run reward per step. */
  readonly average?: boolean;
}

/** `discounted` has a discount below 1, and `total` a discount of 1. Neither has a horizon. */
export type CriterionKind = "discounted" | "total" | "horizon" | "average";

/** A system that is given as a finite model, and what to maximise in it. */
export interface ModelProblem extends Criterion {
  /** One model, or several equally likely ones that differ only in probabilities and rewards. */
  readonly models: readonly TabularMdp[];
  /** A policy to value instead of finding one: a probability for each state-action pair. */
  readonly policy?: Float64Array;
}

/** A policy for a finite model, and its values. */
export interface Plan {
  /** One for each of the model's states. For average reward, the reward per step. */
  readonly values: Float64Array;
  /** A probability for each state-action pair. With a horizon, those of the first step. */
  readonly policy: Float64Array;
  /**
   * No entry of `values` is further than this from the optimum or from the value of `policy`, rounding included.
   * `null` if no bound could be proved.
   */
  readonly errorBound: number | null;
  /** Passes over the states, of any kind. */
  readonly sweeps: number;
  /** With a horizon, the policy of each step. Steps in a row that agree share one array. */
  readonly schedule?: readonly Float64Array[];
  /** For average reward, how much each state gains in total over the first state. */
  readonly bias?: Float64Array;
}

/**
 * Which criterion the settings name.
 * @throws {@link BallastError} unless they name exactly one, with valid numbers.
 */
export function criterionKind({ discount, horizon, average }: Criterion): CriterionKind {
  const refuse = (problem: string, remedy: string): never => {
    throw new BallastError("option", problem, remedy);
  };
  if (average && (horizon !== undefined || (discount ?? 1) !== 1)) {
    refuse("Average reward has no discount and no horizon.", "Leave them out.");
  }
  if (!average && horizon === undefined && discount === undefined) {
    refuse(
      "Nothing says how to add up rewards over time.",
      "Give a discount, such as 0.95, or a horizon, or ask for the average reward.",
    );
  }
  if (horizon !== undefined && !(Number.isSafeInteger(horizon) && horizon >= 1)) {
    refuse(`The horizon cannot be ${horizon}.`, "It must be a whole number, at least 1.");
  }
  const checked = checkedNumber("The discount", discount ?? 1, { min: 0, max: 1 });
  if (average) return "average";
  if (horizon !== undefined) return "horizon";
  return checked < 1 ? "discounted" : "total";
}
