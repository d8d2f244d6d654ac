export type { Anchor } from "./anchored.js";
export type { Backup, BackupFactory, Moves } from "./backup.js";
export { acrossModels, meanModel, modelOf } from "./many-models.js";
export { policyChoices, type TabularPolicy, uniformPolicy } from "./policies.js";
export { planned, policyFile, policyInModel } from "./policy-files.js";
export { type ReturnDistribution, type ReturnSettings, returnDistribution } from "./return-distribution.js";
export type { Caution, PlanSettings, Solution } from "./settings.js";
export { actionValuesOf, evaluatePolicy, solve } from "./solve.js";
