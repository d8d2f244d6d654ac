export { type GameSettings, type TabularGame, tabularGame } from "./game.js";
export { moral } from "./moral.js";
export type { MoralOptions } from "./options.js";
export { type MoralTabularOptions, moralTabular } from "./tabular.js";
