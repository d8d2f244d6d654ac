import type { TabularMdp } from "@ballast-rl/core";
import { projectOntoSimplex } from "@ballast-rl/robust-sets";
import type { Standing } from "./standing.js";

/** How long and how far the actor moves. */
export interface Ascent {
  readonly steps: number;
  /** η, for a step and the policy's standing in its worst model. */
  rate(step: number, worst: Standing): number;
}

/**
 * When states share their uncertainty, no backup can solve them one at a time. So a critic searches the whole set
 * for the policy's worst model, and the actor takes a gradient step in that model:
 *
 *     π ← project(π + η · visits(s) · Q(s, a))
 *
 * It gives the policy whose worst model was best.
 *
 * Li, Kuhn and Sutter, "Policy Gradient Algorithms for Robust MDPs with Non-Rectangular Uncertainty Sets", Algorithm 4.1.
 */
export function actorCritic(
  { stateOffsets }: TabularMdp,
  start: Float64Array,
  critic: (policy: Float64Array) => Standing,
  { steps, rate }: Ascent,
): Float64Array {
  let policy = start;
  let best = { policy, value: -Infinity };
  for (let step = 0; ; step++) {
    const worst = critic(policy);
    if (worst.value > best.value) best = { policy, value: worst.value };
    const size = step < steps ? rate(step, worst) : 0;
    if (size === 0) return best.policy;
    policy = policy.map((share, pair) => share + size * worst.advantages[pair]);
    for (let state = 1; state < stateOffsets.length; state++) {
      const shares = policy.subarray(stateOffsets[state - 1], stateOffsets[state]);
      shares.set(projectOntoSimplex(shares));
    }
  }
}
