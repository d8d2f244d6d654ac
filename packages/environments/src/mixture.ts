import { BallastError, type Env } from "@ballast-rl/core";

/**
 * An environment that plays each episode in one of `envs`, drawn evenly and not shown. Training in a mixture of
 * perturbed systems makes a policy that is good on their average.
 *
 * @throws `BallastError` unless there is at least one, and all have the same spaces.
 */
export function mixtureOf(envs: readonly Env[]): Env {
  if (new Set(envs.map(({ observation, action }) => JSON.stringify([observation, action]))).size !== 1) {
    const remedy = "Give one or more, all with the same observations and actions.";
    throw new BallastError("option", "These environments cannot be mixed.", remedy);
  }
  let [current] = envs;
  return {
    observation: current.observation,
    action: current.action,
    reset(rng) {
      current = envs[rng.integer(envs.length)];
      return current.reset(rng);
    },
    step: (action) => current.step(action),
    close() {
      for (const env of envs) env.close?.();
    },
  };
}
