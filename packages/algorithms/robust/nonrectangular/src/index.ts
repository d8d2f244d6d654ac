export type { Family, ModelSet, Tie } from "./model-set.js";
export {
  type NonrectangularModelOptions,
  type NonrectangularOptions,
  nonrectangular,
  nonrectangularInModel,
} from "./nonrectangular.js";
export type { SearchOptions } from "./options.js";
export { type PlanRequest, planAgainst, type RobustPlan, type WorstCaseDetails } from "./plan.js";
export { ballSet, ellipsoidSet, type Likelihood, likelihoodSet, mixtureSet, type SetShape } from "./sets.js";
