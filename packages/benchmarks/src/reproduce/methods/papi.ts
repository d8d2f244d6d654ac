import { papi } from "@ballast-rl/papi";
import type { Reproduction } from "../experiment.js";
import { onBitFlip } from "../papi/bit-flip.js";
import { onHopper } from "../papi/hopper.js";
import { onInvertedPendulum } from "../papi/inverted-pendulum.js";
import { onSimplex } from "../papi/simplex.js";
import { onSmoothFunctions } from "../papi/smooth-functions.js";

export const reproduction: Reproduction = {
  paper: papi.paper,
  experiments: [onHopper, onBitFlip, onInvertedPendulum, onSmoothFunctions, onSimplex],
};
