export { blindController, type Controller, drawAction, expectedKl } from "./controller.js";
export { type MoreSettings, more, moreStep } from "./more.js";
export { moto } from "./moto.js";
export type { MotoOptions } from "./options.js";
export type { Bounds } from "./update.js";
