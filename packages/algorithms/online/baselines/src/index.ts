export { mbpo } from "./mbpo.js";
export { collectRecipe, type Recipe, type RecipeLog, type RecipeSettings } from "./recipes.js";
export { type OnlineSacOptions, sac } from "./sac.js";
