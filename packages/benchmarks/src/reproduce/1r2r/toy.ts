import { oneRisk } from "@ballast-rl/1r2r";
import { createRng, orThrow } from "@ballast-rl/core";
import { dynamicsEnv } from "@ballast-rl/dynamics";
import { narrowChooser, riskyChoice } from "@ballast-rl/environments";
import { loadPolicy } from "@ballast-rl/runtime";
import { experiment } from "../experiment.js";
import { aboveBaseline, atLeast, atMost } from "../rules.js";
import { logOf, returnsOf, scripted, trained } from "../runs.js";
import { type Summary, summaryOf } from "./currency-programme.js";

const SETTINGS = {
  steps: 3000,
  hidden: [32, 32],
  modelHidden: [32, 32],
  modelSteps: 2000,
  actorLearningRate: 3e-3,
  criticLearningRate: 3e-3,
  temperatureLearningRate: 1e-2,
  rolloutEvery: 250,
  rolloutStarts: 2000,
  realShare: 0,
  termination: "chosen:..0.5",
};

const GRID = Array.from({ length: 21 }, (_, at) => (at - 10) / 10);

interface Trial {
  readonly choices: Readonly<Record<"mean" | "cvar:0.1", number>>;
  /** What the learned model pays for each choice of the grid. */
  readonly inModel: readonly Summary[];
}

async function trial(seed: number): Promise<Trial> {
  const log = logOf(riskyChoice(), narrowChooser(createRng(seed).split("chooser")), 1000, seed);
  const neutral = await trained(oneRisk, log, seed, { ...SETTINGS, risk: "mean" });
  const averse = await trained(oneRisk, log, seed, { ...SETTINGS, risk: "cvar:0.1", dynamics: neutral.dynamics });
  const [bold, careful] = [neutral, averse].map(({ policy }) => (loadPolicy(policy).act([0]) as number[])[0]);
  const model = orThrow(await dynamicsEnv(neutral.dynamics ?? "")());
  const inModel = GRID.map((choice) =>
    summaryOf(
      returnsOf(
        model,
        scripted(model, () => [choice]),
        1000,
        seed,
      ),
    ),
  );
  return { choices: { mean: bold, "cvar:0.1": careful }, inModel };
}

export const toy = experiment<Trial>({
  name: "toy",
  setting:
    "One choice from -1 to 1, learned from 1,000 logged choices between -0.3 and 0.4. As in the paper's Fig. 1, the critics learn from the model alone.",
  trial,
  claims: [
    {
      claim: "The risk-neutral learner leaves the data. Measured: how far outside the logged range it chooses.",
      paper: "Fig. 1: it chooses the bound",
      measured: ({ choices: { mean } }) => Math.max(0, mean - 0.4, -0.3 - mean),
      rule: atLeast(0.1),
    },
    {
      claim: "CVaR 0.1 chooses the quiet end of the data. Measured: its distance from -0.3.",
      paper: "Fig. 1: it chooses -0.35",
      measured: ({ choices }) => Math.abs(choices["cvar:0.1"] + 0.3),
      rule: atMost(0.15),
      ifFails:
        "Left of the data, the model's mean rises faster than its spread: its worst tenth is 1.16 at -1 and 0.97 at -0.3. The learner follows it there. A risk measure avoids only the gaps in which the members disagree.",
    },
    {
      claim: "In the model, the worst tenth is better at the quiet end of the data than at the end with the best mean.",
      paper: "Fig. 1: -0.35 is valued above 0.4",
      measured: ({ inModel }) => inModel[GRID.indexOf(-0.3)].worstTenth,
      baseline: ({ inModel }) => inModel[GRID.indexOf(0.4)].worstTenth,
      rule: aboveBaseline,
    },
  ],
  figures: [
    { title: "The choice, by risk measure", values: ({ choices }) => choices },
    {
      title: "Reward in the learned model",
      xTitle: "Choice",
      lines: ({ inModel }) => ({
        mean: GRID.map((choice, at) => [choice, inModel[at].mean]),
        "worst tenth": GRID.map((choice, at) => [choice, inModel[at].worstTenth]),
      }),
    },
  ],
});
