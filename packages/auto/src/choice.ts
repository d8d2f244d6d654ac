import { isWide } from "@ballast-rl/actor-critic";
import type { Dataset } from "@ballast-rl/core";
import type { Interval } from "@ballast-rl/evaluation";

/** Below this variety of actions a log shows no alternatives, and above `WIDE` there is no operator to speak of. */
const NARROW = 0.15;
export const WIDE = 0.85;

export type Method = "bc" | "td3bc" | "mopo" | "armor";

/** The methods worth training on a log with this variety of actions. Cloning is always first. */
export function candidatesFor(log: Pick<Dataset, "observation" | "action">, variety: number): Method[] {
  if (variety < NARROW) return ["bc"];
  // On the one wide log that has been measured, ARMOR scored highest and varied least between seeds.
  const inModel = isWide(log) ? "armor" : "mopo";
  return variety < WIDE && log.action.kind === "continuous" ? ["bc", "td3bc", inModel] : ["bc", inModel];
}

/**
 * The index of the candidate to deploy, given their estimated returns with the clone's first. Another takes the
 * clone's place only if even its cautious estimate beats the operator. A log of random actions has no operator to
 * fall back on, so there the best estimate wins when none is that sure.
 */
export function choose(estimates: readonly Interval[], loggedMean: number, variety: number): number {
  const best = (score: (estimate: Interval) => number): number =>
    estimates.reduce((leader, estimate, index) => (score(estimate) > score(estimates[leader]) ? index : leader), 0);
  const safest = best(({ low }) => low);
  if (estimates[safest].low > loggedMean) return safest;
  return variety >= WIDE ? best(({ mean }) => mean) : 0;
}
