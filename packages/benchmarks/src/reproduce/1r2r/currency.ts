import { oneRisk, sampledRisk } from "@ballast-rl/1r2r";
import { createRng } from "@ballast-rl/core";
import { currencyExchange, occasionalSeller } from "@ballast-rl/environments";
import { cvar } from "@ballast-rl/risk";
import { type Curves, experiment } from "../experiment.js";
import { aboveBaseline, belowBaseline } from "../rules.js";
import { logOf, returnsOf, trained } from "../runs.js";
import { currencyOptimum, type Summary, summaryOf } from "./currency-programme.js";

const LEVELS = [1, 0.9, 0.7, 0.5];
const SETTINGS = { steps: 12_000, horizon: 1, elites: 1, members: 3, termination: "time:..19.5,holding:0.1.." };

/** For each level, the learned policy and the best one under the measure that its critics apply. */
type Trial = readonly Readonly<Record<"learned" | "exact", Summary>>[];

async function trial(seed: number): Promise<Trial> {
  const env = currencyExchange();
  const log = logOf(env, occasionalSeller(createRng(seed).split("seller")), 2500, seed);
  const results: Trial[number][] = [];
  let dynamics: object | undefined;
  for (const level of LEVELS) {
    const run = await trained(oneRisk, log, seed, { ...SETTINGS, risk: cvar(level), dynamics });
    dynamics = run.dynamics;
    results.push({
      learned: summaryOf(returnsOf(env, run.policy, 3000, seed)),
      exact: await currencyOptimum(sampledRisk(cvar(level), run.options.candidates, run.options.realShare)),
    });
  }
  return results;
}

const curves =
  (part: keyof Summary) =>
  (results: Trial): Curves => ({
    "1R2R": LEVELS.map((level, at) => [level, results[at].learned[part]]),
    "dynamic programming": LEVELS.map((level, at) => [level, results[at].exact[part]]),
  });

export const currency = experiment<Trial>({
  name: "currency",
  setting:
    "Currency exchange from 2,500 logged episodes, at CVaR levels 1 (the ablation), 0.9, 0.7 and 0.5. Networks of 2 × 64 and 12,000 updates, against the published 3 × 256 and 200,000. Each policy plays 3,000 episodes.",
  trial,
  claims: [
    ...LEVELS.slice(1).map((level, at) => ({
      claim: `The worst tenth of returns is better at level ${level} than at ${LEVELS[at]}.`,
      paper: "Fig. 2: the tail improves as the level falls",
      measured: (results: Trial) => results[at + 1].learned.worstTenth,
      baseline: (results: Trial) => results[at].learned.worstTenth,
      rule: aboveBaseline,
      ...(level === 0.5 && {
        ifFails:
          "At level 0.7 the policy already sells at once, so there is no tail left to remove. Dynamic programming agrees: it gives 92.4 at 0.7 and 91.2 at 0.5.",
      }),
    })),
    {
      claim: "The mean return is lower at level 0.5 than at 1.",
      paper: "Fig. 2: the mean falls with the level",
      measured: (results) => results[3].learned.mean,
      baseline: (results) => results[0].learned.mean,
      rule: belowBaseline,
    },
  ],
  figures: [
    { title: "Mean of the worst tenth of returns", xTitle: "CVaR level", lines: curves("worstTenth") },
    { title: "Mean return", xTitle: "CVaR level", lines: curves("mean") },
  ],
});
