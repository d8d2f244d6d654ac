import type { Algorithm } from "@ballast-rl/core";
import {
  learnOnPolicy,
  type OnPolicyOptions,
  onPolicyAccepts,
  onPolicyOptions,
  type PpoOptions,
  ppoOptions,
  ppoUpdate,
  suggestOnPolicy,
} from "@ballast-rl/on-policy";

/**
 * PPO acts for a while, makes several passes of gradient steps over those steps, and throws them away. It gives up
 * the reward for moving an action's probability more than a set share, which discourages a long step but does not
 * bound it. Continuous actions have a full covariance.
 *
 * Schulman et al., "Proximal Policy Optimization Algorithms".
 */
export const ppo: Algorithm<OnPolicyOptions & PpoOptions, "env"> = {
  name: "ppo",
  summary: "Proximal policy optimisation: clipped gradient steps on fresh experience.",
  paper: "Proximal Policy Optimization Algorithms",
  accepts: onPolicyAccepts,
  options: { ...onPolicyOptions, ...ppoOptions },
  suggest: suggestOnPolicy,
  // As a baseline in Akrour et al., "Projections for Approximate Policy Iteration Algorithms".
  presets: { paper: { steps: 312, stepsPerUpdate: 3200, criticEpochs: 10, criticLearningRate: 3e-4 } },
  train: (env, options, context) =>
    learnOnPolicy(env, options, context, { createUpdate: (learner) => ppoUpdate(learner, options) }),
};
