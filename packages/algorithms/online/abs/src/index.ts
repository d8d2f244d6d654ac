export { abs } from "./abs.js";
export { ars } from "./ars.js";
export { mpd } from "./mpd.js";
export type { AbsOptions, ArsOptions, KnownValue, MpdOptions } from "./options.js";
