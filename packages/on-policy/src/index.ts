export { standardised } from "./advantages.js";
export type { Choices, Head } from "./head.js";
export { categoricalHead, gaussianHead } from "./heads.js";
export { learnOnPolicy, type OnPolicyMethod, type Update } from "./learn.js";
export { PolicyLearner, type PolicyShape, type Standing } from "./learner.js";
export { minibatches } from "./minibatches.js";
export { type OnPolicyOptions, onPolicyAccepts, onPolicyOptions, suggestOnPolicy } from "./options.js";
export { type PpoOptions, ppoEpoch, ppoOptions, ppoUpdate } from "./ppo.js";
export { type TrpoOptions, trpoOptions, trpoUpdate } from "./trpo.js";
