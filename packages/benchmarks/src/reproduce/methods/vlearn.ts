import { vlearn } from "@ballast-rl/vlearn";
import type { Reproduction } from "../experiment.js";
import { ablations, byActuators } from "../vlearn/actuators.js";
import { onBandit, onTable } from "../vlearn/estimators.js";
import { onInvertedPendulum } from "../vlearn/inverted-pendulum.js";

export const reproduction: Reproduction = {
  paper: vlearn.paper,
  experiments: [byActuators, ablations, onInvertedPendulum, onTable, onBandit],
};
