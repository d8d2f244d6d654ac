import { type Learner, learnedInModel, learnInModel } from "@ballast-rl/actor-critic";
import type { Algorithm } from "@ballast-rl/core";
import { openModel } from "@ballast-rl/dynamics";
import { createExplorer, type Explorer, learnBoldly } from "./explorers.js";
import { createLearner } from "./learners.js";
import { checkOptions, type OrpoOptions, options, presets, suggest } from "./options.js";
import { type Stage, stageOf } from "./stage.js";
import { surveyRollouts } from "./survey.js";

/**
 * ORPO trains two policies in one learned model. An explorer is paid for going where the model is unsure. The policy
 * that is deployed learns from the explorer's trips as well as its own, and is charged for the same uncertainty:
 *
 *     explorer, by SAC on the log and its trips:           r + optimism · u(s, a)
 *     policy, by TD3+BC on the log and both sets of trips: r - penalty · u(s, a)
 *
 * Zhai et al., "Optimistic Model Rollouts for Pessimistic Offline Policy Optimization", Eq. 4 and 5, and Alg. 3.
 */
export const orpo: Algorithm<OrpoOptions> = {
  name: "orpo",
  summary: "ORPO: a bold policy explores a learned model, and a cautious one learns from its trips.",
  paper: "Optimistic Model Rollouts for Pessimistic Offline Policy Optimization",
  accepts: { source: "log", observations: ["continuous", "discrete"], actions: ["continuous", "discrete"] },
  options,
  suggest,
  presets,
  async train(dataset, settings, context) {
    checkOptions(settings, dataset);
    const problem = await openModel(dataset, settings, context);
    const stage = stageOf(problem, settings, context);
    if (settings.learner === "none") {
      const bold = learnBoldly(stage);
      return learnedInModel(problem, bold, { rollouts: surveyRollouts(stage, bold.explore) });
    }
    const learner = createLearner(settings.learner, stage, context.rng.split("learner"));
    const explorer = createExplorer(stage);
    learnCautiously(stage, learner, explorer);
    return learnedInModel(problem, learner, {
      rollouts: surveyRollouts(stage, learner.explore),
      ...(explorer && { explorerRollouts: surveyRollouts(stage, explorer.act) }),
    });
  },
};

function learnCautiously(stage: Stage, learner: Learner, explorer: Explorer | undefined): void {
  const { uncertainty, options, context } = stage;
  const { penalty, realShare, explorerShare } = options;
  const update: Learner["update"] = (progress) => ({ ...explorer?.update?.(progress), ...learner.update(progress) });
  // Rows keep their reward and uncertainty apart, so one store of trips serves both policies, each at its own price.
  learnInModel({ ...stage, learner: { ...learner, update } }, options, context, {
    uncertainty,
    penalty,
    afterRound: explorer?.travel,
    mix:
      explorer &&
      (({ logged, imagined }) => [
        { buffer: logged, share: realShare },
        { buffer: explorer.trips, share: explorerShare },
        { buffer: imagined, share: Math.max(0, 1 - realShare - explorerShare) },
      ]),
  });
}
