import { type Algorithm, type OptionValues, option, orThrow } from "@ballast-rl/core";
import { evaluatePolicy, modelOf, planned, solve } from "@ballast-rl/planning";
import { oneRisk } from "./one-risk.js";
import { distortionOption, measureOf } from "./rank-weights.js";

const options = {
  risk: distortionOption,
  tolerance: option.number(1e-6, "The error bound to reach. Lower takes longer.", { above: 0 }),
};

/**
 * The options of {@link oneRiskTabular}.
 * @interface
 */
export type OneRiskTabularOptions = OptionValues<typeof options>;

/**
 * 1R2R without sampling or networks (Eq. 3 to 6): value iteration with `risk` applied at every step to the even mixture
 * of the models, which weighs their disagreement and their own noise alike. Their rewards for one move are averaged.
 */
export const oneRiskTabular: Algorithm<OneRiskTabularOptions, "model"> = {
  name: oneRisk.name,
  summary: "1R2R on finite models: one risk measure over their mixture, solved exactly.",
  paper: oneRisk.paper,
  accepts: {
    source: "model",
    observations: ["discrete"],
    actions: ["discrete"],
    criteria: ["discounted", "horizon"],
    givenPolicy: true,
  },
  options,
  async train({ models, policy, discount, horizon }, { risk, tolerance }) {
    const mixture = modelOf({ models });
    const settings = { discount, horizon, tolerance, risk: measureOf(risk) };
    return planned(mixture, orThrow(policy ? evaluatePolicy(mixture, policy, settings) : solve(mixture, settings)));
  },
};
