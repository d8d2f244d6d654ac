export type { PspoOptions } from "./options.js";
export { pspo } from "./pspo.js";
export { type PosteriorSettings, posteriorBackup } from "./tabular-backup.js";
export {
  evaluateAcross,
  evaluateBySampling,
  type MixtureSettings,
  type SamplingSettings,
} from "./tabular-evaluation.js";
export { type TabularPspoSettings, type TabularPspoSolution, tabularPspo } from "./tabular-pspo.js";
