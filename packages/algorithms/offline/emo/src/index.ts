export { emo } from "./emo.js";
export type { EmoOptions, KnownReward } from "./options.js";
