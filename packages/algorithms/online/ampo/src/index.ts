export { ampo } from "./ampo.js";
export type { AmpoOptions } from "./options.js";
