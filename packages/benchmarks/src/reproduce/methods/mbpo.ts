import { pendulum } from "@ballast-rl/environments";
import { mbpo, sac } from "@ballast-rl/online-baselines";
import { experiment, type Reproduction } from "../experiment.js";
import { invertedPendulum, LEARNING_FIGURES, learnIn } from "../online/learning.js";
import { PENDULUM_SETTING, plainSac } from "../online/model-errors.js";
import { aboveBaseline, atLeast } from "../rules.js";

const balancing = experiment({
  name: "inverted-pendulum",
  setting:
    "MuJoCo's inverted pendulum with default settings, and SAC with the same 4,000 steps. The best return is 1000.",
  trial: async (seed) => ({
    MBPO: (await learnIn(mbpo, await invertedPendulum(), seed, {}, 10)).learning,
    SAC: (await learnIn(sac, await invertedPendulum(), seed, { budget: 4000 }, 10)).learning,
  }),
  claims: [
    {
      claim: "MBPO solves the task.",
      paper: "Within a few thousand steps",
      measured: ({ MBPO }) => MBPO.final,
      rule: atLeast(950),
    },
    {
      claim: "It is ahead of SAC after as many steps.",
      paper: "Far ahead",
      measured: ({ MBPO }) => MBPO.final,
      baseline: ({ SAC }) => SAC.final,
      rule: aboveBaseline,
    },
  ],
  figures: LEARNING_FIGURES,
});

const swinging = experiment({
  name: "pendulum",
  setting: `${PENDULUM_SETTING} A second SAC has MBPO's steps and updates, and no model.`,
  trial: async (seed) => ({
    MBPO: (await learnIn(mbpo, pendulum(), seed)).learning,
    "SAC, 10 updates": (await learnIn(sac, pendulum(), seed, { budget: 4000, warmupSteps: 500, updatesPerStep: 10 }))
      .learning,
    SAC: await plainSac(seed),
  }),
  claims: [
    { claim: "MBPO reaches -250.", paper: "Not tested", measured: ({ MBPO }) => MBPO.final, rule: atLeast(-250) },
    {
      claim: "It learns sooner than SAC does with as many updates, by the mean return while learning.",
      paper: "More updates alone do not match it",
      measured: ({ MBPO }) => MBPO.area,
      baseline: (runs) => runs["SAC, 10 updates"].area,
      rule: aboveBaseline,
    },
  ],
  figures: LEARNING_FIGURES,
});

export const reproduction: Reproduction = { paper: mbpo.paper, experiments: [swinging, balancing] };
