import { pspo } from "@ballast-rl/pspo";
import type { Reproduction } from "../experiment.js";
import { liquidation } from "../pspo/liquidation.js";
import { tabular } from "../pspo/tabular.js";

export const reproduction: Reproduction = { paper: pspo.paper, experiments: [liquidation, tabular] };
