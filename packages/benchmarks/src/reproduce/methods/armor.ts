import { armor } from "@ballast-rl/armor";
import { continuousChain } from "../armor/continuous-chain.js";
import { exactGame } from "../armor/exact-game.js";
import type { Reproduction } from "../experiment.js";

export const reproduction: Reproduction = { paper: armor.paper, experiments: [continuousChain, exactGame] };
