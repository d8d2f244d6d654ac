import { learnOnline, type OnlineProblem, onlineAccepts } from "@ballast-rl/actor-critic";
import type { Algorithm } from "@ballast-rl/core";
import { openEngine } from "@ballast-rl/nn";
import { createAgent } from "./agent.js";
import { type MembOptions, options, presets, suggest } from "./options.js";

/**
 * MEMB improves the policy by differentiating through one step of a learned model, while its critics see only real
 * steps. It needs no ensemble and no imagined buffer, which suits a small CPU.
 *
 *     J = E[ r̂(s, a) - α log π(a | s) + γ V(f(s, a)) ],   a = κ(s, η)
 *
 * Tan et al., "Model Embedding Model-Based Reinforcement Learning", Eqs. 7 to 9.
 */
export const memb: Algorithm<MembOptions, "env"> = {
  name: "memb",
  summary: "MEMB: follows the policy's gradient through one step of a learned model.",
  paper: "Model Embedding Model-Based Reinforcement Learning",
  accepts: { ...onlineAccepts, observations: ["continuous"], actions: ["continuous"] },
  options,
  suggest,
  presets,
  async train(env, settings, context) {
    const engine = await openEngine(context);
    const problem: OnlineProblem = {
      engine,
      env,
      createAgent: (warmup, real) => createAgent(engine, warmup, real, settings, context.rng.split("learner")),
    };
    const { policy, details } = learnOnline(problem, settings, context);
    return { policy, details };
  },
};
