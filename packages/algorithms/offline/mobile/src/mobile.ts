import { createSac, isWide, learnedInModel, learnInModel, type Sac, suggestModelBased } from "@ballast-rl/actor-critic";
import type { Algorithm, TrainingContext } from "@ballast-rl/core";
import { type ModelledLog, openModel } from "@ballast-rl/dynamics";
import { bellmanInconsistency } from "./inconsistency.js";
import { type MobileOptions, options, presets } from "./options.js";
import { penalisedTargets } from "./targets.js";

/**
 * MOBILE trains SAC in a learned model, and lowers an imagined row's target by how much the ensemble disagrees about
 * the value of what follows. Errors that would not change the return go unpunished.
 *
 *     y = r + γ (1 - done) V(s') - penalty · U(s, a),   U = std over elites of γ E[V(s')]
 *
 * Sun et al., "Model-Bellman Inconsistency for Model-based Offline Reinforcement Learning".
 */
export const mobile: Algorithm<MobileOptions> = {
  name: "mobile",
  summary: "MOBILE: learns a model, and avoids where its members disagree about value.",
  paper: "Model-Bellman Inconsistency for Model-based Offline Reinforcement Learning",
  accepts: { source: "log", observations: ["continuous", "discrete"], actions: ["continuous", "discrete"] },
  options,
  suggest: (log) => ({ ...suggestModelBased(log), ...(isWide(log) && { measureAt: "rollout", penalty: 0.5 }) }),
  presets,
  async train(dataset, settings, context) {
    const problem = await openModel(dataset, settings, context);
    return learnedInModel(problem, learnMobile(problem, settings, context));
  },
};

/** The policy phase of {@link mobile} alone, for those who want its critics as well. */
export function learnMobile(problem: ModelledLog, settings: MobileOptions, context: TrainingContext): Sac {
  const { engine, model } = problem;
  const variant = { critics: settings.critics, targets: penalisedTargets(model, settings) };
  const learner = createSac(engine, model.scaling, settings, context.rng.split("learner"), variant);
  learnInModel({ ...problem, learner }, settings, context, {
    uncertainty:
      settings.measureAt === "rollout"
        ? (_, query) => bellmanInconsistency(model, query, learner.value, settings)
        : undefined,
  });
  return learner;
}
