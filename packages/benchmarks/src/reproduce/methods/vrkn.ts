import { vrkn } from "@ballast-rl/vrkn";
import type { Reproduction } from "../experiment.js";
import { controlTasks } from "../vrkn/control.js";
import { linearToy } from "../vrkn/linear-toy.js";

export const reproduction: Reproduction = { paper: vrkn.paper, experiments: [...controlTasks, linearToy] };
