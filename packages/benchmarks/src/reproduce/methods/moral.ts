import { moral } from "@ballast-rl/moral";
import type { Reproduction } from "../experiment.js";
import { ablations } from "../moral/ablations.js";
import { operator } from "../moral/operator.js";

export const reproduction: Reproduction = { paper: moral.paper, experiments: [ablations, operator] };
