export type { PdmlOptions } from "./options.js";
export { pdml } from "./pdml.js";
export { blockDraw, blockWeights } from "./weights.js";
