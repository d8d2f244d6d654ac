export { type Assessment, assessRisk, type RiskKernel, riskKernel, riskValue } from "./assess.js";
export {
  cvar,
  distortion,
  entropic,
  evar,
  mean,
  meanCvar,
  parseRisk,
  type RiskMeasure,
  riskOption,
  valueAtRisk,
  wang,
  worst,
} from "./measures.js";
export { expectation, lowestValue, type Outcomes, outcomesOf } from "./outcomes.js";
export { tilt, tiltWithin } from "./tilt.js";
