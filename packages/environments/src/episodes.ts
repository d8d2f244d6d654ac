import {
  attempt,
  BallastError,
  type Dataset,
  type Env,
  type EpisodeEnd,
  orThrow,
  type Policy,
  type Result,
  type Rng,
} from "@ballast-rl/core";
import { fitPolicy } from "./fit.js";
import { createRecorder } from "./recorder.js";

/** How long to run a policy. Give `episodes`, `steps` or both: the run stops at the first that is reached. */
export interface EpisodeSettings {
  /** Episode `i` starts from `rng.split(i)`, so two policies that get the same `rng` face the same starts. */
  readonly rng: Rng;
  readonly episodes?: number;
  /** The episode that is under way at this many steps is truncated. */
  readonly steps?: number;
  /** Called after each episode, with the totals so far. */
  readonly onEpisode?: (done: { readonly episodes: number; readonly steps: number }) => void;
}

/** How each episode of a run went. */
export interface Outcomes {
  /** Undiscounted sums of rewards. */
  readonly returns: readonly number[];
  readonly lengths: readonly number[];
  readonly ends: readonly EpisodeEnd[];
}

function checkLength({ episodes, steps }: EpisodeSettings): void {
  const given = [episodes, steps].filter((count) => count !== undefined);
  if (given.length > 0 && given.every((count) => Number.isSafeInteger(count) && count > 0)) return;
  const problem = `A run cannot last ${episodes} episodes and ${steps} steps.`;
  throw new BallastError("option", problem, "Give `episodes` or `steps` as a whole number of at least 1.");
}

/**
 * Runs a policy, paired with the environment as {@link fitPolicy} does.
 *
 * @example
 * ```ts
 * const { returns } = orThrow(runEpisodes(pendulum(), policy, { episodes: 100, rng: createRng(0) }));
 * ```
 */
export function runEpisodes(env: Env, policy: Policy, settings: EpisodeSettings): Result<Outcomes> {
  return attempt(() => {
    checkLength(settings);
    const { rng, episodes = Infinity, steps = Infinity, onEpisode } = settings;
    const { act, reset } = orThrow(fitPolicy(policy, env));
    const outcomes = { returns: [] as number[], lengths: [] as number[], ends: [] as EpisodeEnd[] };
    for (let episode = 0, taken = 0; episode < episodes && taken < steps; episode++) {
      const start = taken;
      let total = 0;
      reset?.();
      let step = { observation: env.reset(rng.split(episode)), reward: 0, terminated: false, truncated: false };
      while (!step.terminated && !step.truncated && taken < steps) {
        step = env.step(act(step.observation));
        total += step.reward;
        taken++;
      }
      outcomes.returns.push(total);
      outcomes.lengths.push(taken - start);
      outcomes.ends.push(step.terminated ? "terminated" : "truncated");
      onEpisode?.({ episodes: episode + 1, steps: taken });
    }
    return outcomes;
  });
}

/** {@link runEpisodes}, keeping every step as a log. */
export function recordEpisodes(env: Env, policy: Policy, settings: EpisodeSettings): Result<Dataset> {
  return attempt(() => {
    const recorder = createRecorder(env);
    orThrow(runEpisodes(recorder.env, policy, settings));
    return recorder.dataset();
  });
}
