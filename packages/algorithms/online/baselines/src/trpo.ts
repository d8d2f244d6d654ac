import type { Algorithm } from "@ballast-rl/core";
import {
  learnOnPolicy,
  type OnPolicyOptions,
  onPolicyAccepts,
  onPolicyOptions,
  suggestOnPolicy,
  type TrpoOptions,
  trpoOptions,
  trpoUpdate,
} from "@ballast-rl/on-policy";

/**
 * TRPO acts for a while, and then takes one step along the natural gradient, as long as a bound on the KL divergence
 * from the last policy allows. Continuous actions have a full covariance.
 *
 * Schulman et al., "Trust Region Policy Optimization".
 */
export const trpo: Algorithm<OnPolicyOptions & TrpoOptions, "env"> = {
  name: "trpo",
  summary: "Trust region policy optimisation: natural-gradient steps of bounded KL.",
  paper: "Trust Region Policy Optimization",
  accepts: onPolicyAccepts,
  options: { ...onPolicyOptions, ...trpoOptions },
  suggest: suggestOnPolicy,
  // As a baseline in Akrour et al., "Projections for Approximate Policy Iteration Algorithms".
  presets: { paper: { steps: 312, stepsPerUpdate: 3200, traceDecay: 0.98 } },
  train: (env, options, context) =>
    learnOnPolicy(env, options, context, { createUpdate: (learner) => trpoUpdate(learner, options) }),
};
