import { type Algorithm, BallastError, type Env, orThrow, type TabularMdp } from "@ballast-rl/core";
import { countModel, planOnLog } from "@ballast-rl/dynamics-tabular";
import { modelOf, planned, policyFile } from "@ballast-rl/planning";
import { certifiedPlan } from "./certify.js";
import { options, type RhiOptions, suitable } from "./options.js";
import { restarting } from "./restarting.js";

const method = {
  name: "rhi",
  summary: "Maximises the worst-case reward per step, with no discount, and certifies its loss.",
  paper: "Provably Sample-Efficient Robust Reinforcement Learning with Average Reward",
  options,
  presets: { paper: { variant: "fixed", support: "all" } },
} as const;

const discrete = { observations: ["discrete"], actions: ["discrete"] } as const;

/**
 * Robust Halpern iteration finds a policy with the best worst-case reward per step from draws of each pair's next
 * state. It needs no discount or mixing time, and stops when it can bound its loss. This form draws from a model.
 *
 * "Provably Sample-Efficient Robust Reinforcement Learning with Average Reward", Algorithms 1 to 3.
 *
 * @example
 * ```ts
 * const { plan } = orThrow(await train(rhiInModel, { models: [mdp], average: true })());
 * ```
 */
export const rhiInModel: Algorithm<RhiOptions, "model"> = {
  ...method,
  accepts: { source: "model", ...discrete, criteria: ["average"] },
  suggest: (problem) => suitable(problem.models[0], 0.01),
  async train(problem, settled, context) {
    const mdp = modelOf(problem);
    if (problem.models.length > 1) context.emit({ kind: "note", text: "rhi plans in the mean of the models." });
    const { plan, details } = certifiedPlan(mdp, settled, context);
    return planned(mdp, plan, details);
  },
};

function simulatorOf({ mdp }: Env): TabularMdp {
  if (mdp) return mdp;
  throw new BallastError(
    "unsupported",
    "rhi must be able to try any action in any state, and this environment runs only whole episodes.",
    "Use a model file or a built-in finite task, or `ballast collect` a log and train on that.",
  );
}

/** {@link rhiInModel} for an environment that has a finite model to draw from. An episode's end starts the next. */
export const rhiInEnv: Algorithm<RhiOptions, "env"> = {
  ...method,
  accepts: { source: "env", ...discrete },
  suggest: (env) => suitable(simulatorOf(env), 0.01),
  async train(env, settled, context) {
    const mdp = restarting(simulatorOf(env), context);
    const { plan, details } = certifiedPlan(mdp, settled, context);
    return { policy: policyFile(mdp, plan.policy), details };
  },
};

/**
 * {@link rhiInModel} on a discrete log's counts. Drawing from them would teach nothing new, so it defaults to the
 * exact iteration. An episode's end starts the next.
 */
export const rhi: Algorithm<RhiOptions> = {
  ...method,
  options: { ...options, variant: { ...options.variant, default: "exact" } },
  accepts: { source: "log", ...discrete },
  suggest: (log) => suitable(orThrow(countModel(log)).mdp, 0.001),
  train: (log, settled, context) =>
    planOnLog(log, context, ({ mdp }) => {
      const { plan, details } = certifiedPlan(restarting(mdp, context), settled, context);
      return { policy: plan.policy, details };
    }),
};
