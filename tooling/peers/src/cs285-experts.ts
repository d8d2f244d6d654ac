import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createRng, type Env, orThrow } from "@ballast-rl/core";
import { runEpisodes } from "@ballast-rl/environments";

/** Standardises the observation, then applies two tanh layers and a linear one. */
function expert(file: string): (observation: unknown) => number[] {
  const { obsMean, obsStd, layers } = JSON.parse(readFileSync(file, "utf8")) as {
    obsMean: number[];
    obsStd: number[];
    layers: { W: number[][]; b: number[] }[];
  };
  return (observation) =>
    layers.reduce(
      (input, { W, b }, depth) => {
        const sums = b.map((bias, j) => input.reduce((sum, x, i) => sum + x * W[i][j], bias));
        return depth < layers.length - 1 ? sums.map(Math.tanh) : sums;
      },
      (observation as number[]).map((x, i) => (x - obsMean[i]) / obsStd[i]),
    );
}

/** The sorted returns in `env` of one of Berkeley CS285's expert policies, such as `Hopper`. Closes `env`. */
export function expertReturns(folder: string, name: string, env: Env, episodes: number): number[] {
  const act = expert(join(folder, `cs285_policy_${name}.json`));
  const policy = { observation: env.observation, action: env.action, act };
  const { returns } = orThrow(runEpisodes(env, policy, { episodes, rng: createRng(0) }));
  env.close?.();
  return returns.toSorted((a, b) => a - b);
}
