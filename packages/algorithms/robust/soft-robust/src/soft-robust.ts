import { type Algorithm, BallastError, type Dataset, orThrow, spaceSize } from "@ballast-rl/core";
import { countModel, dirichletPosterior, planOnLog, suitableDiscount } from "@ballast-rl/dynamics-tabular";
import { planned, solve } from "@ballast-rl/planning";
import { outcomesOf } from "@ballast-rl/risk";
import { learnWithQuadratics } from "./continuous.js";
import {
  dialOf,
  logOptions,
  modelOptions,
  type SoftRobustModelOptions,
  type SoftRobustOptions,
  suitableTolerance,
} from "./options.js";
import { planFor } from "./plan.js";

const method = {
  name: "soft-robust",
  summary: "Does well on average over the plausible models and in the worst of them, with one dial between the two.",
  paper: "Soft-Robust Algorithms for Batch Reinforcement Learning",
};

const PAPER_RISK = "mean-cvar:0.3:0.5";

/** The drawn models are kept to about this many numbers of each kind in all. */
const ROOM = 1e7;

function suitableFor(log: Dataset): Partial<SoftRobustOptions> {
  const discount = suitableDiscount(log);
  const drawsOf = (size: number, most: number): number => Math.round(Math.max(20, Math.min(most, ROOM / size)));
  if (log.observation.kind === "discrete") {
    const models = drawsOf(4 * orThrow(countModel(log)).mdp.successors.length, 100);
    return { discount, models, tolerance: suitableTolerance(log.rewards, 1e-8 / (1 - discount)) };
  }
  return {
    discount: Math.min(discount, 0.98),
    models: drawsOf(1000 * spaceSize(log.action) * spaceSize(log.observation) ** 2, 50),
    rectangular: "sa",
    tolerance: suitableTolerance(log.rewards, 1e-3),
    maxSweeps: 5000,
  };
}

/**
 * Draws models from a log's posterior, and maximises a blend of the mean and the CVaR across them. The posterior is
 * Dirichlet for discrete states, and linear-Gaussian for numeric observations.
 *
 * Lobo, Ghavamzadeh and Petrik, "Soft-Robust Algorithms for Batch Reinforcement Learning".
 */
export const softRobust: Algorithm<SoftRobustOptions> = {
  ...method,
  accepts: { source: "log", observations: ["discrete", "continuous"], actions: ["discrete"] },
  options: logOptions,
  suggest: suitableFor,
  presets: {
    paper: { risk: PAPER_RISK, models: 100, discount: 0.9 },
    "paper:inventory": { risk: "cvar:0.2", models: 100, discount: 0.99, rectangular: "sa" },
    "paper:cancer": { risk: "mean-cvar:0.1:0.75", models: 50, discount: 0.9, rectangular: "s" },
  },
  async train(log, options, context) {
    const { planner, discount, tolerance, maxSweeps } = options;
    const dial = dialOf(options.risk);
    if (log.observation.kind === "continuous") {
      if (planner === "srvi" && options.features === 0) return learnWithQuadratics(log, dial, options, context);
      const problem = "Numeric observations take only the srvi planner, with its own quadratic features.";
      throw new BallastError(
        "unsupported",
        problem,
        "Leave out planner and features. If the numbers are ids, pass --state-kind discrete.",
      );
    }
    return planOnLog(log, context, async (counted) => {
      const posterior = dirichletPosterior(counted, { base: options.prior, strength: options.priorRows });
      const rng = context.rng.split("posterior");
      const models = Array.from({ length: options.models }, () => posterior.sample(rng));
      const belief = { ...dial, discount, models, shares: new Float64Array(models.length).fill(1 / models.length) };
      const { plan, details } =
        planner === "empirical"
          ? await planFor(
              belief,
              { ...options, planner: "mean" },
              context,
              orThrow(solve(counted.mdp, { discount, tolerance, maxSweeps })).policy,
            )
          : await planFor(belief, { ...options, planner }, context);
      return { policy: plan.policy, details };
    });
  },
};

/**
 * {@link softRobust} for models that you have drawn yourself. Given a policy, it scores that across them.
 *
 * @example
 * ```ts
 * const options = { risk: "mean-cvar:0.1:0.5" };
 * const { plan, details } = orThrow(await train(softRobustInModels, { models, discount: 0.9 }, { options })());
 * ```
 */
export const softRobustInModels: Algorithm<SoftRobustModelOptions, "model"> = {
  ...method,
  accepts: { source: "model", observations: ["discrete"], actions: ["discrete"], givenPolicy: true },
  options: modelOptions,
  suggest: ({ models, discount = 0 }) => ({ tolerance: suitableTolerance(models[0].rewards, 1e-9 / (1 - discount)) }),
  presets: { paper: { risk: PAPER_RISK } },
  async train({ models, discount = 0, policy }, options, context) {
    if (models.length === 1) {
      const remedy =
        "Give a file with an idoutcome column, or use `ballast train LOG --algo soft-robust` to draw them from a log.";
      throw new BallastError("unsupported", "soft-robust needs several models, and there is one.", remedy);
    }
    const weights = options.weights === "" ? undefined : options.weights.split(",").map(Number);
    if (weights && weights.length !== models.length) {
      throw new BallastError(
        "option",
        `There are ${weights.length} weights for ${models.length} models.`,
        "Give one for each.",
      );
    }
    const shares = outcomesOf(new Float64Array(models.length), weights).probabilities;
    const { plan, details } = await planFor(
      { ...dialOf(options.risk), discount, models, shares },
      options,
      context,
      policy,
    );
    return planned(models[0], plan, details);
  },
};
