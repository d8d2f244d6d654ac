import {
  createTd3Bc,
  ReplayBuffer,
  runUpdates,
  suggestForLog,
  type Td3BcOptions,
  td3BcOptions,
} from "@ballast-rl/actor-critic";
import { type Algorithm, BallastError } from "@ballast-rl/core";
import { networkPolicy, openEngine, scaleLog } from "@ballast-rl/nn";

/**
 * TD3+BC improves on the logged actions while staying near them: its actor follows a critic's gradient, and is
 * charged the squared distance from what was logged. It needs no model of the system.
 *
 * Fujimoto and Gu, "A Minimalist Approach to Offline Reinforcement Learning".
 */
export const td3bc: Algorithm<Td3BcOptions> = {
  name: "td3bc",
  summary: "TD3+BC: improves on the logged actions while staying near them.",
  paper: "A Minimalist Approach to Offline Reinforcement Learning",
  accepts: { source: "log", observations: ["continuous", "discrete"], actions: ["continuous"] },
  options: td3BcOptions,
  suggest: suggestForLog,
  async train(dataset, options, context) {
    const engine = await openEngine(context);
    const log = scaleLog(dataset);
    const buffer = ReplayBuffer.fromLog(log);
    if (buffer.size === 0) {
      throw new BallastError(
        "data",
        "No row of this log says what happened next.",
        "Add next_state columns or longer episodes, or use --algo bc.",
      );
    }
    const learner = createTd3Bc(engine, log.scaling, options, context.rng.split("learner"));
    const rng = context.rng.split("batches");
    runUpdates(options, context, log.rewards, (step) => {
      buffer.sample(rng, learner.batch);
      return learner.update(step / options.steps);
    });
    return { policy: networkPolicy(log.scaling, learner.layers()), details: { backend: engine.backend } };
  },
};
