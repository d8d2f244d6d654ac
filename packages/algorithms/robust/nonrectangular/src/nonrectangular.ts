import { type Algorithm, BallastError, type OptionValues, option, orThrow, type TabularMdp } from "@ballast-rl/core";
import {
  type CountModel,
  countModel,
  dirichletPosterior,
  discountOption,
  planOnLog,
  suitableDiscount,
} from "@ballast-rl/dynamics-tabular";
import { meanModel, modelOf, planned } from "@ballast-rl/planning";
import { ambiguityOption, parseAmbiguity } from "@ballast-rl/robust-sets";
import { familyOf, type ModelSet } from "./model-set.js";
import { options, presets, suitableSteps } from "./options.js";
import { planIn } from "./plan.js";
import { ballSet, ellipsoidOfCounts, mixtureSet } from "./sets.js";

const method = {
  name: "nonrectangular",
  summary: "Plans against one uncertainty that all states share, which is less timid than a worst case in each.",
  paper: "Policy Gradient Algorithms for Robust MDPs with Non-Rectangular Uncertainty Sets",
  presets,
};

const discrete = { observations: ["discrete"], actions: ["discrete"] } as const;

const logOptions = {
  confidence: option.number(0.9, "The chance that the set holds the true model. Higher is more cautious.", {
    above: 0,
    below: 1,
  }),
  priorRows: option.number(
    1,
    "Each pair also gets this many rows like those of its state, for outcomes that it has not shown yet.",
    {
      min: 0.05,
    },
  ),
  discount: discountOption,
  ...options,
};

const modelOptions = {
  ambiguity: ambiguityOption(
    "l2:0.2",
    "The set around the model. mixture, the default for several models, is every blend of them.",
    ["l1", "l2", "chi2"],
    ["mixture"],
  ),
  rectangular: option.choice(
    "none",
    "none shares one radius among all pairs. s gives each state its own, and sa each pair.",
    ["none", "s", "sa"],
  ),
  support: option.choice("nominal", "With all, probability may move to states that the model does not list.", [
    "nominal",
    "all",
  ]),
  ...options,
};

/**
 * The options of {@link nonrectangular}.
 * @interface
 */
export type NonrectangularOptions = OptionValues<typeof logOptions>;

/**
 * The options of {@link nonrectangularInModel}.
 * @interface
 */
export type NonrectangularModelOptions = OptionValues<typeof modelOptions>;

/** A pair's outcomes are its successors, each with its mean reward. */
function setOfCounts(model: CountModel, { confidence, priorRows }: NonrectangularOptions): ModelSet {
  const mdp = orThrow(meanModel([dirichletPosterior(model, { strength: priorRows }).mean()]));
  const counts = mdp.probabilities.slice();
  for (const [pair, rows] of model.counts.entries()) {
    for (let t = mdp.pairOffsets[pair]; t < mdp.pairOffsets[pair + 1]; t++) counts[t] *= rows + priorRows;
  }
  return ellipsoidOfCounts(familyOf(mdp), counts, confidence);
}

function setOfModels(models: readonly TabularMdp[], settled: NonrectangularModelOptions): ModelSet {
  const { ambiguity, rectangular, support } = settled;
  if (ambiguity !== "mixture") {
    return orThrow(ballSet(modelOf({ models }), orThrow(parseAmbiguity(ambiguity)), { rectangular, support }));
  }
  if (models.length > 1 && rectangular === "none" && support === "nominal") return orThrow(mixtureSet(models));
  throw new BallastError(
    "option",
    "A mixture needs several models, and has no rectangularity or support to set.",
    "Give a ball such as --ambiguity l2:0.2.",
  );
}

/**
 * Plans against the confidence ellipsoid of a discrete log's likelihood. All pairs share its one radius, so the
 * adversary cannot make every estimate unlucky at once.
 *
 * Li, Kuhn and Sutter, "Policy Gradient Algorithms for Robust MDPs with Non-Rectangular Uncertainty Sets".
 */
export const nonrectangular: Algorithm<NonrectangularOptions> = {
  ...method,
  accepts: { source: "log", ...discrete },
  options: logOptions,
  suggest: (log) => ({
    discount: suitableDiscount(log),
    steps: suitableSteps(4 * orThrow(countModel(log)).mdp.successors.length),
  }),
  train: (log, settled, context) =>
    planOnLog(log, context, (model) => {
      const { plan, details } = planIn(setOfCounts(model, settled), settled, settled, context);
      return { policy: plan.policy, details: { ...details } };
    }),
};

/** {@link nonrectangular} against a ball around a model, or against every blend of several. */
export const nonrectangularInModel: Algorithm<NonrectangularModelOptions, "model"> = {
  ...method,
  accepts: { source: "model", ...discrete, givenPolicy: true },
  options: modelOptions,
  suggest: ({ models }) => ({
    steps: suitableSteps(models.length * models[0].successors.length),
    ...(models.length > 1 && { ambiguity: "mixture" }),
  }),
  async train({ models, discount = 0, policy }, settled, context) {
    if (models.length > 1 && settled.ambiguity !== "mixture") {
      context.emit({ kind: "note", text: "The ball is around the mean of the models." });
    }
    const { plan, details } = planIn(setOfModels(models, settled), { discount, policy }, settled, context);
    return planned(models[0], plan, { ...details });
  },
};
