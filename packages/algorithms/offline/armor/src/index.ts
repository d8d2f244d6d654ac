export { armor } from "./armor.js";
export { type ExactChain, exactChain } from "./exact-chain.js";
export { type GameObjective, type GameSettings, type GameSolution, solveGame } from "./exact-game.js";
export type { ArmorOptions } from "./options.js";
export { type LoggedMove, type VersionSpaceSettings, versionSpace } from "./version-space.js";
