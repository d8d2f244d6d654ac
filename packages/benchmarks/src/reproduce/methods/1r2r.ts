import { oneRisk } from "@ballast-rl/1r2r";
import { currency } from "../1r2r/currency.js";
import { toy } from "../1r2r/toy.js";
import type { Reproduction } from "../experiment.js";

export const reproduction: Reproduction = { paper: oneRisk.paper, experiments: [currency, toy] };
