export { drPolicyIteration, drPolicyIterationOnLog, drPolicyIterationOnline } from "./dr-policy-iteration.js";
export type {
  DrPolicyIterationLogOptions,
  DrPolicyIterationOnlineOptions,
  DrPolicyIterationOptions,
} from "./options.js";
