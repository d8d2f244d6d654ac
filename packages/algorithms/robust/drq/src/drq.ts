import { type Algorithm, BallastError, orThrow } from "@ballast-rl/core";
import { countModel, learnByTrial, type PairLayout, planOnLog, type TableLearner } from "@ballast-rl/dynamics-tabular";
import { modelOf, planned } from "@ballast-rl/planning";
import { oneSampleUpdate } from "./one-sample.js";
import { type DrqOptions, discount, envOptions, sharedOptions } from "./options.js";
import { QTable } from "./q-table.js";
import { learnFromDraws } from "./simulated.js";

const about = {
  name: "drq",
  summary: "DRQ: Q-learning that holds up if the dynamics shift, from one stream of steps and with no model.",
  paper: "Single-Trajectory Distributionally Robust Reinforcement Learning",
  // The paper's η follows V(s'), and ours r + γ V(s'), so its unit step is γ here.
  presets: { paper: { ambiguity: "cressie-read:1:2", steps: 3_000_000, valueDecay: 0.05, dualStep: 0.9 } },
};
const discrete = { observations: ["discrete"], actions: ["discrete"] } as const;

/**
 * DRQ learns the worst mean of X = r + γ V(s') over a Cressie-Read ball of radius ρ and order k. That is the greatest
 * η - c · E[(η - X)₊^k*]^(1/k*), which no single sample estimates, so each pair keeps four numbers on three timescales:
 *
 *     fast:    Z₁ → (η - X)₊^k*,   Z₂ → (η - X)₊^(k* - 1)
 *     middle:  η climbs 1 - c · Z₁^(1/k* - 1) · Z₂
 *     slow:    Q → η - c · Z₁^(1/k*)
 *
 * with k* = k / (k - 1) and c = (1 + k (k - 1) ρ)^(1/k).
 *
 * Liang et al., "Single-Trajectory Distributionally Robust Reinforcement Learning", Algorithm 1.
 */
export const drq: Algorithm<DrqOptions, "env"> = {
  ...about,
  accepts: { source: "env", ...discrete },
  options: envOptions,
  async train(env, settings, context) {
    const createLearner = (layout: PairLayout): TableLearner => {
      const table = new QTable(layout, settings);
      return {
        values: table.values,
        choose: (state, rng) => table.explore(state, settings.exploration, rng),
        learn: oneSampleUpdate(table, settings),
        shares: (state) => table.shares(state),
      };
    };
    if (settings.estimator === "timescales") return learnByTrial(env, createLearner, settings, context);
    if (!env.mdp) {
      const problem = `The ${settings.estimator} estimator must repeat any step at will, which this environment cannot do.`;
      throw new BallastError("unsupported", problem, "Use estimator=timescales, or a model file.");
    }
    const { plan, details } = learnFromDraws(env.mdp, settings, context);
    return planned(env.mdp, plan, details);
  },
};

/** Enough for a small table to settle, and no more than some ten seconds for a large one. */
const stepsFor = (pairs: number): number => Math.min(50_000_000, Math.max(1_000_000, 30_000 * pairs));

/** {@link drq} with a model as the simulator. It draws from every pair in turn, and then measures its error exactly. */
export const drqOnModel: Algorithm<Omit<DrqOptions, "discount" | "exploration">, "model"> = {
  ...about,
  accepts: { source: "model", ...discrete },
  options: sharedOptions,
  suggest: ({ models }) => ({ steps: stepsFor(models[0].pairActions.length) }),
  async train(problem, settings, context) {
    const mdp = modelOf(problem);
    const { plan, details } = learnFromDraws(mdp, { ...settings, discount: problem.discount as number }, context);
    return planned(mdp, plan, details);
  },
};

/** {@link drq} on a log, whose rows it replays for each logged pair in turn. Pairs that were not logged are not taken. */
export const drqOnLog: Algorithm<Omit<DrqOptions, "exploration">> = {
  ...about,
  accepts: { source: "log", ...discrete },
  options: { ...sharedOptions, discount },
  suggest: (log) => ({ steps: stepsFor(orThrow(countModel(log)).counts.length), discount: 0.95 }),
  train: (log, settings, context) =>
    planOnLog(log, context, ({ mdp }) => {
      const { plan, details } = learnFromDraws(mdp, settings, context);
      return { policy: plan.policy, details };
    }),
};
