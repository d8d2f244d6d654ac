export { mbpo } from "./mbpo.js";
export { type MpoOptions, mpo } from "./mpo.js";
export { ppo } from "./ppo.js";
export { collectRecipe, type Recipe, type RecipeLog, type RecipeSettings } from "./recipes.js";
export { type OnlineSacOptions, sac } from "./sac.js";
export { type TrplOptions, trpl } from "./trpl.js";
export { trpo } from "./trpo.js";
