export { rSac, type SrSacOptions, srSac } from "./sr-sac.js";
