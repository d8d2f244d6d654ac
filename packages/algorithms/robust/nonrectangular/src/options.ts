import { type OptionValues, option } from "@ballast-rl/core";

export const options = {
  planner: option.choice(
    "actor-critic",
    "The others are baselines: nominal trusts the centre, and the hulls let each state or pair meet its own worst model.",
    ["actor-critic", "nominal", "s-hull", "sa-hull"],
  ),
  steps: option.integer(100, "The actor's steps. More can find a better policy.", { min: 0 }),
  actor: option.choice(
    "scaled",
    "scaled starts at the nominal or the hull's policy, whichever is better, and shrinks its steps. fixed starts uniform and keeps its step size.",
    ["scaled", "fixed"],
  ),
  stepSize: option.number(0.3, "The actor's step: for scaled, about the most probability that its first one moves.", {
    above: 0,
  }),
  critic: option.choice("frank-wolfe", "How the worst model is sought. langevin can escape a local minimum.", [
    "frank-wolfe",
    "langevin",
    "gradient",
  ]),
  criticSteps: option.integer(50, "The most steps of each search for a worst model."),
  criticStepSize: option.number(0.07, "The step of the langevin and gradient critics.", { above: 0 }),
  coldness: option.number(450, "Langevin's inverse temperature. Lower explores further.", { above: 0 }),
  unit: option.number(0, "The return that counts as 1 for fixed step sizes. 0 is a fiftieth of the values' range.", {
    min: 0,
  }),
  lineSearch: option.flag(true, "Without it, Frank-Wolfe takes the paper's proven step, which is far shorter."),
  gap: option.number(1e-5, "Frank-Wolfe stops when it could gain only this share of the values' range.", {
    min: 1e-9,
  }),
  verify: option.flag(
    true,
    "Runs Frank-Wolfe to its end on the answer, and bounds its worst case from below. Without it, the value is only the critic's.",
  ),
  maxSweeps: option.integer(20_000, "Gives up if verifying takes more steps than this."),
};

/**
 * How to search a set of models.
 * @interface
 */
export type SearchOptions = OptionValues<typeof options>;

export const presets = {
  paper: { actor: "fixed", stepSize: 0.05, steps: 100, critic: "langevin", unit: 1 },
  "paper:grid": { critic: "langevin", criticSteps: 100, criticStepSize: 0.8, coldness: 160, unit: 1 },
} as const;

/** Fewer steps for a large model, so that a run takes about a minute at most. */
export const suitableSteps = (transitions: number): number =>
  Math.round(Math.max(10, Math.min(100, 2e6 / transitions)));
