export { reproducibleMethods } from "./reproduce/catalogue.js";
export { type ReproduceSettings, reproduce } from "./reproduce/reproduce.js";
