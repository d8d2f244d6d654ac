import { doubleLink } from "@ballast-rl/environments";
import type { MotoOptions } from "@ballast-rl/moto";
import { trpo } from "@ballast-rl/online-baselines";
import { type Claim, experiment } from "../experiment.js";
import { belowBaseline } from "../rules.js";
import { returnsOf, trained } from "../runs.js";
import { lastLogCost, logCost, logCostCurves, NO_REUSE, type Returns, runMoto } from "./learning.js";

const SIZES = { steps: 60, rollouts: 20, window: 3 };
const ROLLOUTS = SIZES.steps * SIZES.rollouts;
/** TRPO is given this many times MOTO's rollouts. */
const TRPO_FACTOR = 3;

const VARIANTS = {
  MOTO: {},
  "no entropy bound": { entropyLoss: 1000 },
  "no reuse": NO_REUSE,
  "Monte Carlo": { targets: "monte-carlo" },
  "forward states": { stateEstimate: "forward" },
} as const satisfies Record<string, Partial<MotoOptions>>;

type Variant = keyof typeof VARIANTS;

interface Trial {
  readonly runs: Readonly<Record<Variant, Returns>>;
  /** The logarithm of the saved policy's cost. */
  readonly saved: { readonly MOTO: number; readonly TRPO: number };
}

const endsLower = (claim: string, paper: string, variant: Variant, ifFails?: string): Claim<Trial> => ({
  claim,
  paper,
  measured: ({ runs }) => lastLogCost(runs.MOTO),
  baseline: ({ runs }) => lastLogCost(runs[variant]),
  rule: belowBaseline,
  ifFails,
});

export const ablations = experiment<Trial>({
  name: "ablations",
  setting:
    "The double link, with 60 updates of 20 rollouts and a window of 3. TRPO has a neural policy and critic that see the time, and three times the rollouts. Costs are decimal logarithms.",
  async trial(seed) {
    const [env, clocked] = [doubleLink(), doubleLink({ clock: true })];
    const runs = {} as Record<Variant, Returns>;
    let cost = 0;
    for (const name of Object.keys(VARIANTS) as Variant[]) {
      const { policy, returns } = await runMoto(env, seed, { ...SIZES, ...VARIANTS[name] });
      runs[name] = returns;
      if (name === "MOTO") cost = logCost(returnsOf(env, policy, 20, seed));
    }
    const budget = TRPO_FACTOR * ROLLOUTS * 60;
    const { policy } = await trained(trpo, clocked, seed, {
      budget,
      hidden: [32, 32],
      initialDeviation: 0.2,
      klBound: 0.03,
    });
    return { runs, saved: { MOTO: cost, TRPO: logCost(returnsOf(clocked, policy, 20, seed)) } };
  },
  claims: [
    endsLower("Reusing samples lowers the cost reached in 1,200 rollouts.", "much faster", "no reuse"),
    endsLower(
      "Bootstrapped targets end at a lower cost than Monte Carlo ones.",
      "Monte Carlo fails at 20 rollouts",
      "Monte Carlo",
    ),
    endsLower(
      "The entropy bound lowers the last cost.",
      "slower at first, and better in the end",
      "no entropy bound",
      "With 20 rollouts, runs with and without the bound end within a tenth of each other's cost on each seed.",
    ),
    endsLower(
      "The mixture of states ends at a lower cost than forward propagation.",
      "better in practice",
      "forward states",
      "Forward propagation diverges on two seeds of three and is better on the other, so the differences vary widely.",
    ),
    {
      claim: "MOTO's saved policy costs less than TRPO's.",
      paper: "less than three forms of TRPO",
      measured: ({ saved }) => saved.MOTO,
      baseline: ({ saved }) => saved.TRPO,
      rule: belowBaseline,
      ifFails: "MOTO is lower on two seeds of three. On the other it learns slowly, and its cost is still falling.",
    },
  ],
  figures: [
    { title: "Logarithm of the cost", xTitle: "rollouts", lines: ({ runs }) => logCostCurves(runs, ROLLOUTS) },
    { title: "Logarithm of the saved policy's cost", values: ({ saved }) => saved },
  ],
});
