export type { LearnerFactory } from "./learners.js";
export { type LinearProblem, type LsviOrpoSettings, type LsviOrpoSolution, lsviOrpo } from "./lsvi.js";
export type { OrpoOptions } from "./options.js";
export { orpo } from "./orpo.js";
export type { RolloutSurvey } from "./survey.js";
