import { emo } from "@ballast-rl/emo";
import { onLedge } from "../emo/ledge.js";
import { onPendulum } from "../emo/pendulum.js";
import type { Reproduction } from "../experiment.js";

export const reproduction: Reproduction = { paper: emo.paper, experiments: [onPendulum, onLedge] };
