export { type DrSacOptions, drSac } from "./dr-sac.js";
