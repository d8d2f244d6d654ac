import { sambo } from "@ballast-rl/sambo";
import type { Reproduction } from "../experiment.js";
import { ablations } from "../sambo/ablations.js";
import { classifier } from "../sambo/classifier.js";
import { grid } from "../sambo/grid.js";

export const reproduction: Reproduction = { paper: sambo.paper, experiments: [ablations, classifier, grid] };
