import { learnOnline, type OnlineProblem } from "@ballast-rl/actor-critic";
import type { Algorithm } from "@ballast-rl/core";
import { openEngine } from "@ballast-rl/nn";
import { createAgent } from "./agent.js";
import { options, presets, suggest, type VlearnOptions } from "./options.js";

/**
 * VLearn learns from replayed steps with critics of the state alone, which do not grow with the number of actions.
 * A step counts by how likely the policy now is to take its action, against the policy that took it:
 *
 *     weight:  ρ = min(π̃(a | s) / π_b(a | s), weightLimit)
 *     critics: minimise ρ (V(s) - r - γ V_target(s'))²
 *     actor:   maximise ρ A - α KL(π ‖ π̃),   A = r + γ V(s') - V(s)
 *
 * π̃ is the actor π, projected for each state into a trust region around an earlier copy of itself.
 *
 * Otto et al., "Efficient Off-Policy Learning for High-Dimensional Action Spaces", Eq. 4 and Algorithm 1.
 */
export const vlearn: Algorithm<VlearnOptions, "env"> = {
  name: "vlearn",
  summary: "VLearn: learns by trying actions, with critics that do not grow with the number of actions.",
  paper: "Efficient Off-Policy Learning for High-Dimensional Action Spaces",
  // A given log or policy would not say how likely its actions were.
  accepts: { source: "env", observations: ["continuous", "discrete"], actions: ["continuous"] },
  options,
  suggest,
  presets,
  async train(env, settings, context) {
    const engine = await openEngine(context);
    const problem: OnlineProblem = {
      engine,
      env,
      createAgent: ({ scaling }, replay) => createAgent({ engine, scaling, replay }, settings, context),
    };
    const { policy, details } = learnOnline(problem, settings, context);
    return { policy, details };
  },
};

/**
 * {@link vlearn} with the critics' loss of one-step V-trace, which puts the weight inside the target:
 *
 *     V(s) → (1 - ρ) V_target(s) + ρ (r + γ V_target(s'))
 *
 * Espeholt et al., "IMPALA: Scalable Distributed Deep-RL with Importance Weighted Actor-Learner Architectures".
 */
export const vtrace: Algorithm<VlearnOptions, "env"> = {
  ...vlearn,
  name: "vtrace",
  summary: "VLearn with one-step V-trace as its critics' loss, for comparison.",
  paper: "IMPALA: Scalable Distributed Deep-RL with Importance Weighted Actor-Learner Architectures",
  options: { ...options, valueLoss: { ...options.valueLoss, default: "vtrace" } },
};
