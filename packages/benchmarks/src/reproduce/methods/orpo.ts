import { orpo } from "@ballast-rl/orpo";
import type { Reproduction } from "../experiment.js";
import { linearChain } from "../orpo/linear-chain.js";
import { riskWorldTrips } from "../orpo/risk-world.js";

export const reproduction: Reproduction = { paper: orpo.paper, experiments: [riskWorldTrips, linearChain] };
