import {
  createSac,
  learnedInModel,
  learnInModel,
  modelBasedOptions,
  paperPresets,
  publishedSettings,
  suggestModelBased,
} from "@ballast-rl/actor-critic";
import { type Algorithm, type OptionValues, option } from "@ballast-rl/core";
import { openModel, uncertainties, uncertaintyOption } from "@ballast-rl/dynamics";

const options = {
  penalty: option.number(
    1,
    "Reward lost per unit of model uncertainty. Higher keeps closer to the log; 0 trusts the model fully.",
    { min: 0 },
  ),
  uncertainty: uncertaintyOption("disagreement"),
  ...modelBasedOptions,
};

/**
 * The options of {@link mopo}.
 * @interface
 */
export type MopoOptions = OptionValues<typeof options>;

/** As tuned in Sun et al., "Model-Bellman Inconsistency for Model-based Offline Reinforcement Learning", Table 5. */
const presets = paperPresets<MopoOptions>(
  { ...publishedSettings, uncertainty: "aleatoric", penalty: 1 },
  {
    "halfcheetah-random": { penalty: 0.5 },
    "halfcheetah-medium": { penalty: 0.5 },
    "halfcheetah-medium-replay": { penalty: 0.5 },
    "halfcheetah-medium-expert": { penalty: 2.5 },
    "hopper-random": { penalty: 5 },
    "hopper-medium": { penalty: 5 },
    "hopper-medium-replay": { penalty: 2.5 },
    "hopper-medium-expert": { penalty: 5 },
    "walker2d-random": { penalty: 0.5, horizon: 1 },
    "walker2d-medium": { penalty: 0.5 },
    "walker2d-medium-replay": { penalty: 2.5, horizon: 1 },
    "walker2d-medium-expert": { penalty: 2.5, horizon: 1 },
  },
);

/**
 * MOPO learns a model of the system from the log, and trains SAC inside it on a reward that is lowered wherever
 * the model is unsure:
 *
 *     r̃(s, a) = r(s, a) - penalty · u(s, a)
 *
 * Yu et al., "MOPO: Model-based Offline Policy Optimization".
 */
export const mopo: Algorithm<MopoOptions> = {
  name: "mopo",
  summary: "MOPO: learns a model, and avoids what the model is unsure of.",
  paper: "MOPO: Model-based Offline Policy Optimization",
  accepts: { source: "log", observations: ["continuous", "discrete"], actions: ["continuous", "discrete"] },
  options,
  suggest: suggestModelBased,
  presets,
  async train(dataset, settings, context) {
    const problem = await openModel(dataset, settings, context);
    const learner = createSac(problem.engine, problem.log.scaling, settings, context.rng.split("learner"));
    learnInModel({ ...problem, learner }, settings, context, {
      uncertainty: problem.inUnits(uncertainties[settings.uncertainty]),
      penalty: settings.penalty,
    });
    return learnedInModel(problem, learner);
  },
};
