export { type ReproduceSettings, reproduce } from "./reproduce/reproduce.js";
