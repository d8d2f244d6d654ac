import { exactChain, type GameObjective, solveGame, versionSpace } from "@ballast-rl/armor";
import { orThrow } from "@ballast-rl/core";
import { evaluatePolicy } from "@ballast-rl/planning";
import { experiment } from "../experiment.js";
import { aboveBaseline } from "../rules.js";

const DISCOUNT = 0.9;
const START = 2;

/** The true return of the policy that an objective picks. */
function returnBy(objective: GameObjective, rightRewards?: readonly number[]): number {
  const { truth, models, log, reference } = exactChain(rightRewards);
  const plausible = orThrow(versionSpace(models, log));
  const [{ policy }] = orThrow(solveGame(plausible, { discount: DISCOUNT, objective, reference })).lottery;
  return orThrow(evaluatePolicy(truth, policy, { discount: DISCOUNT })).values[START];
}

export const exactGame = experiment({
  name: "exact-chain",
  setting:
    "The five cells of Figure 2, solved exactly at a discount of 0.9. The log goes left and the reference right. The four unseen moves may land anywhere, which makes 625 models. Nothing is random, so the seeds agree.",
  trial: () => ({
    armor: returnBy("relative"),
    absolute: returnBy("absolute"),
    regret: returnBy("regret"),
    unknownReward: returnBy("relative", [0, 1]),
  }),
  claims: [
    {
      claim: "ARMOR follows the reference out of the log, where absolute pessimism goes left.",
      paper: "Figure 2: it recovers the reference",
      measured: ({ armor }) => armor,
      baseline: ({ absolute }) => absolute,
      rule: aboveBaseline,
    },
    {
      claim: "It does so when the right end's reward is unknown too.",
      paper: "Appendix F: it recovers the reference",
      measured: ({ unknownReward }) => unknownReward,
      baseline: ({ absolute }) => absolute,
      rule: aboveBaseline,
    },
  ],
  figures: [
    {
      title: "True discounted return",
      values: ({ armor, absolute, regret, unknownReward }) => ({
        ARMOR: armor,
        "ARMOR, reward unknown": unknownReward,
        "absolute pessimism": absolute,
        "least regret": regret,
      }),
    },
  ],
});
