import {
  createSac,
  learnOnline,
  type OnlineOptions,
  type OnlineProblem,
  onlineAccepts,
  onlineOptions,
  type SacOptions,
  sacOptions,
  suggestOnline,
} from "@ballast-rl/actor-critic";
import type { Algorithm, Env, Learned, TrainingContext } from "@ballast-rl/core";
import { openEngine } from "@ballast-rl/nn";

/** The options of {@link sac}. */
export interface OnlineSacOptions extends SacOptions, OnlineOptions {}

export async function trainSac(
  env: Env,
  options: OnlineSacOptions,
  context: TrainingContext,
  afterUpdate?: OnlineProblem["afterUpdate"],
): Promise<Learned> {
  const engine = await openEngine(context);
  const problem: OnlineProblem = {
    engine,
    env,
    createAgent: ({ scaling }) => ({ learner: createSac(engine, scaling, options, context.rng.split("learner")) }),
    afterUpdate,
  };
  const { policy, details } = learnOnline(problem, options, context);
  return { policy, details };
}

/**
 * Soft actor-critic learns by trying actions in an environment. It is paid for reward and for the randomness of its
 * actions, which keeps it exploring, and it makes one update on replayed steps for each step that it takes.
 *
 * Haarnoja et al., "Soft Actor-Critic Algorithms and Applications".
 */
export const sac: Algorithm<OnlineSacOptions, "env"> = {
  name: "sac",
  summary: "Soft actor-critic: learns by trying actions in an environment.",
  paper: "Soft Actor-Critic Algorithms and Applications",
  accepts: onlineAccepts,
  options: { ...sacOptions, ...onlineOptions, steps: { ...sacOptions.steps, default: 300_000 } },
  suggest: suggestOnline,
  train: trainSac,
};
