export type { VrknLogOptions, VrknOptions } from "./options.js";
export { vrkn, vrknOnLog } from "./vrkn.js";
