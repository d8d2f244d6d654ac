import {
  type Algorithm,
  createRng,
  type Dataset,
  type Env,
  orThrow,
  type Policy,
  type PolicyFile,
  type Sources,
  type Trained,
  type TrainSettings,
  train,
} from "@ballast-rl/core";
import { recordEpisodes, runEpisodes } from "@ballast-rl/environments";
import { loadPolicy } from "@ballast-rl/runtime";

/** Trains on one thread, as a trial must. Passing a run's `dynamics` as an option spares the next run the fit. */
export async function trained<Options, Source extends keyof Sources>(
  algorithm: Algorithm<Options, Source>,
  problem: Sources[Source],
  seed: number,
  options: TrainSettings<NoInfer<Options>>["options"] = {},
): Promise<Trained<Options>> {
  return orThrow(await train(algorithm, problem, { seed, options, threads: 1 })());
}

/** A policy for `env` that is given as a function. */
export const scripted = ({ observation, action }: Env, act: Policy["act"]): Policy => ({ observation, action, act });

/** A log of `episodes` episodes. */
export function logOf(env: Env, policy: Policy, episodes: number, seed: number): Dataset {
  return orThrow(recordEpisodes(env, policy, { episodes, rng: createRng(seed).split("log") }));
}

/** The returns of a policy in the true system. Policies that are given one seed face the same episodes. */
export function returnsOf(env: Env, policy: Policy | PolicyFile, episodes: number, seed: number): readonly number[] {
  const rng = createRng(seed).split("test");
  const choices = rng.split("choices");
  const acting = "format" in policy ? loadPolicy(policy, { random: () => choices.uniform() }) : policy;
  return orThrow(runEpisodes(env, acting, { episodes, rng })).returns;
}
