export { type Lipschitz, returnGap } from "./bounds.js";
export { memb } from "./memb.js";
export type { KnownModel, MembOptions } from "./options.js";
