import {
  type DynaOptions,
  dynaOptions,
  learnByDyna,
  onlineAccepts,
  paperPresets,
  publishedDyna,
  suggestDyna,
} from "@ballast-rl/actor-critic";
import type { Algorithm } from "@ballast-rl/core";

/**
 * MBPO spares steps in the environment by learning a model of it. SAC makes many updates for each real step, on short
 * rollouts of that model which start from real states.
 *
 * Janner et al., "When to Trust Your Model: Model-Based Policy Optimization".
 */
export const mbpo: Algorithm<DynaOptions, "env"> = {
  name: "mbpo",
  summary: "MBPO: needs few steps in an environment, by practising in a learned model of it.",
  paper: "When to Trust Your Model: Model-Based Policy Optimization",
  accepts: onlineAccepts,
  options: dynaOptions,
  suggest: suggestDyna,
  presets: paperPresets<DynaOptions>(publishedDyna, {
    hopper: { horizon: [1, 15, 20_000, 100_000] },
    halfcheetah: { updatesPerStep: 40, steps: 4_000_000 },
    ant: { horizon: [1, 25, 20_000, 100_000] },
  }),
  train: (env, options, context) => learnByDyna(env, options, context),
};
