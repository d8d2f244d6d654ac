import { moto } from "@ballast-rl/moto";
import type { Reproduction } from "../experiment.js";
import { ablations } from "../moto/ablations.js";
import { riccati } from "../moto/riccati.js";
import { onDoubleLink, onQuadLink } from "../moto/swing-up.js";

export const reproduction: Reproduction = {
  paper: moto.paper,
  experiments: [ablations, onQuadLink, onDoubleLink, riccati],
};
