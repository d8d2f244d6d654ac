import {
  createSac,
  fenceFor,
  learnedInModel,
  learnInModel,
  rankedSuccessor,
  suggestModelBased,
} from "@ballast-rl/actor-critic";
import type { Algorithm } from "@ballast-rl/core";
import { openModel } from "@ballast-rl/dynamics";
import { type OneRiskOptions, options, presets } from "./options.js";
import { measureOf, rankWeights } from "./rank-weights.js";

/**
 * 1R2R applies one risk measure ρ at every step, to the mixture of an ensemble's predictions:
 *
 *     Q(s, a) = ρ(r + γ V(s'))
 *
 * The mixture is wide where the system is noisy, and also where the log is silent, so the policy avoids both. Rollouts
 * draw several successors and take the worse ones more often, and plain SAC learns from the result.
 *
 * Rigter, Lacerda and Hawes, "One Risk to Rule Them All", Algorithm 1.
 */
export const oneRisk: Algorithm<OneRiskOptions> = {
  name: "1r2r",
  summary: "1R2R: avoids bad luck and gaps in the log alike, by one risk measure.",
  paper: "One Risk to Rule Them All: A Risk-Sensitive Perspective on Model-Based Offline Reinforcement Learning",
  accepts: { source: "log", observations: ["continuous", "discrete"], actions: ["continuous", "discrete"] },
  options,
  suggest: suggestModelBased,
  presets,
  async train(dataset, settings, context) {
    const risk = measureOf(settings.risk);
    const weights = rankWeights(risk, settings.candidates);
    if ("level" in risk && risk.level * settings.candidates < 1 - 1e-9) {
      const text = `${settings.candidates} candidates cannot tell a level of ${risk.level} from 1/${settings.candidates}. Raise them with --set candidates.`;
      context.emit({ kind: "warning", text });
    }
    const problem = await openModel(dataset, settings, context);
    const { engine, log, model } = problem;
    const learner = createSac(engine, log.scaling, settings, context.rng.split("learner"));
    const ranking = { weights, members: model.ensemble.elites, fence: fenceFor(log, settings) };
    learnInModel({ ...problem, learner }, settings, context, { successor: rankedSuccessor(ranking, learner) });
    return learnedInModel(problem, learner);
  },
};
