import type { Criterion, Plan } from "@ballast-rl/core";
import type { RiskMeasure } from "@ballast-rl/risk";
import type { AmbiguitySet, Support } from "@ballast-rl/robust-sets";
import type { Anchor } from "./anchored.js";
import type { BackupFactory } from "./backup.js";

/**
 * What is distrusted, and how much. Give at most one of `ambiguity`, `risk` and `backup`. With none, a model with
 * intervals is solved for their worst case, and any other as it stands.
 */
export interface Caution {
  /** An adversary picks each step's distribution from this set. */
  readonly ambiguity?: AmbiguitySet;
  /** A radius for each pair, or for each state if `rectangular` is `s`, in place of the set's own. */
  readonly radii?: ArrayLike<number>;
  /** `sa`, the default, gives each state-action pair its own set. With `s` a state's actions share one radius. */
  readonly rectangular?: "sa" | "s";
  /** Defaults to `nominal`. With `all`, a move that the model does not list earns the pair's expected reward. */
  readonly support?: Support;
  /** Takes the set's best case instead of its worst. */
  readonly optimistic?: boolean;
  /** Replaces the expectation of r + γ V(s') at every step. */
  readonly risk?: RiskMeasure;
  /** Charges for leaving a given policy. The values are net of the charges. Needs a discount below 1. */
  readonly anchor?: Anchor;
  /** A backup of your own. */
  readonly backup?: BackupFactory;
}

/** What to maximise, and how closely. */
export interface PlanSettings extends Caution, Criterion {
  /**
   * For a discount below 1: value iteration, policy iteration, or the default, modified policy iteration. The other
   * criteria use value iteration.
   */
  readonly method?: "value" | "policy" | "modified";
  /** The error bound to reach. Defaults to 1e-6. */
  readonly tolerance?: number;
  /** Gives up after this many passes over the states. Defaults to 5,000,000. */
  readonly maxSweeps?: number;
  /** Called after each full pass, with the number of passes so far and how far the values moved. */
  readonly onSweep?: (sweeps: number, change: number) => void;
}

/** A policy and its values. */
export interface Solution extends Plan {
  /** Among them, why `errorBound` is `null` or above the tolerance, if it is. */
  readonly warnings: readonly string[];
}
