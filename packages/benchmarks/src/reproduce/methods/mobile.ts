import { mobile } from "@ballast-rl/mobile";
import type { Reproduction } from "../experiment.js";
import { onPendulum } from "../mobile/pendulum.js";
import { onTables } from "../mobile/tabular.js";

export const reproduction: Reproduction = { paper: mobile.paper, experiments: [onPendulum, onTables] };
