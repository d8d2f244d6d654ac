export type { Settings } from "./parts.js";
export {
  type JudgedClaim,
  type ReproductionReport,
  reproductionReport,
  type SeededFigure,
} from "./reproduction-report.js";
export { type CautionLevel, type SolutionReport, type SolvedState, solutionReport } from "./solution-report.js";
export type { MetricsLine } from "./verdict/training.js";
export { type VerdictReport, verdictReport } from "./verdict/verdict-report.js";
