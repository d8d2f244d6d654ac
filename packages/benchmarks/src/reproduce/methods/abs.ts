import { abs } from "@ballast-rl/abs";
import { exactValues } from "../abs/exact-values.js";
import { freshStarts, onPendulum } from "../abs/pendulum.js";
import type { Reproduction } from "../experiment.js";

export const reproduction: Reproduction = { paper: abs.paper, experiments: [freshStarts, onPendulum, exactValues] };
