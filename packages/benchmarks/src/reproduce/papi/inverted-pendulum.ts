import { orThrow } from "@ballast-rl/core";
import { mujocoTask } from "@ballast-rl/environments-mujoco";
import { ppo, trpo } from "@ballast-rl/online-baselines";
import { papi } from "@ballast-rl/papi";
import { experiment } from "../experiment.js";
import type { Rule } from "../rules.js";
import { column, curvesOf, type History, historian, scoresOf } from "./history.js";

const BOUND = 0.02;
const solves: Rule = { text: "every seed earns at least 950", holds: (scores) => Math.min(...scores) >= 950 };
const withinBound: Rule = { text: `no seed is above ${BOUND}`, holds: (kls) => Math.max(...kls) <= BOUND };
const largestKl = (run: History): number => Math.max(...column(run, "kl"));

export const onInvertedPendulum = experiment({
  name: "inverted-pendulum",
  setting: `50 updates of 1024 steps, with a KL bound of ${BOUND}. Saved policies are tested for 10 episodes, of which the best earn 1000. The paper does not use this task.`,
  async trial(seed) {
    const env = orThrow(await mujocoTask("inverted-pendulum")());
    const run = historian(env, seed, { steps: 50, stepsPerUpdate: 1024 }, 10);
    return {
      "PAPI-PPO": await run(papi, { klBound: BOUND }),
      PPO: await run(ppo),
      "PAPI-TRPO": await run(papi, { klBound: BOUND, variant: "trpo" }),
      TRPO: await run(trpo, { klBound: BOUND }),
    };
  },
  claims: (["PAPI-PPO", "PAPI-TRPO"] as const).flatMap((name) => [
    {
      claim: `${name} balances the pole.`,
      paper: "not tested",
      measured: (runs: Record<string, History>) => runs[name].score,
      rule: solves,
    },
    {
      claim: `${name}'s largest KL in any update is within the bound. The baseline is PPO's largest.`,
      paper: "Proposition 4",
      measured: (runs: Record<string, History>) => largestKl(runs[name]),
      baseline: (runs: Record<string, History>) => largestKl(runs.PPO),
      rule: withinBound,
    },
  ]),
  figures: [
    { title: `KL of each update; the bound is ${BOUND}`, xTitle: "update", lines: (runs) => curvesOf(runs, "kl") },
    { title: "Return while exploring", xTitle: "update", lines: (runs) => curvesOf(runs, "meanReturn") },
    { title: "Return of the saved policy", values: scoresOf },
  ],
});
