import { onlineAccepts, warmUp } from "@ballast-rl/actor-critic";
import { type Algorithm, BallastError, columnsOf, keep, repeat, type TrainingContext } from "@ballast-rl/core";
import { openEngine } from "@ballast-rl/nn";
import { type Agent, createAgent } from "./agent.js";
import { createExplorer, repeating } from "./explorer.js";
import { envOptions, logOptions, presets, type VrknLogOptions, type VrknOptions } from "./options.js";

const REPORT_EVERY = 50;

const about = {
  name: "vrkn",
  summary: "VRKN: keeps a Kalman belief, for sensors that are noisy, drop out or are cameras.",
  paper: "On Uncertainty in Deep State Space Models for Model-Based Reinforcement Learning",
};

/**
 * The VRKN learns a world model whose state is a Gaussian belief. Each sensor that reports corrects it by a Kalman
 * update, and one that does not is skipped. It is trained with beliefs that are smoothed over the whole sequence:
 *
 *     maximise  Σ E log p(oₜ, rₜ | zₜ) - Σ E KL( q(zₜ | zₜ₋₁, all readings) ‖ p(zₜ | zₜ₋₁, aₜ₋₁) )
 *
 * A model that cannot revise its past must call every surprise noise in the dynamics. This one need not. An actor learns
 * in its imagination, or a planner searches it.
 *
 * Becker and Neumann, "On Uncertainty in Deep State Space Models for Model-Based Reinforcement Learning", Eq. 4.
 */
export const vrkn: Algorithm<VrknOptions, "env"> = {
  ...about,
  accepts: { ...onlineAccepts, starts: ["log"] },
  options: envOptions,
  presets,
  async train(given, options, context) {
    const { budget, repeat, updatesPerStep } = options;
    if (context.start?.log && repeat > 1) {
      throw new BallastError(
        "option",
        "A log's actions are not held for `repeat` steps.",
        "Set repeat to 1, or leave the log out.",
      );
    }
    const engine = await openEngine(context);
    const state = keep(context, { environmentSteps: 0, taken: 0, lastReturn: undefined as number | undefined });
    const env = repeating(given, repeat, () => state.environmentSteps++);
    const allowed = budget > 0 ? Math.max(1, Math.floor(budget / repeat)) : 0;
    const { dataset, played } = warmUp(env, { warmupSteps: options.warmupSteps, budget: allowed }, context);
    const decisions = budget > 0 ? allowed - played : Math.floor(options.steps / updatesPerStep);
    const steps = budget > 0 ? Math.ceil(decisions * updatesPerStep) : options.steps;
    const agent = createAgent(engine, dataset, 2 * decisions, options, context.rng.split("agent"));
    const explore = createExplorer(engine, env, agent, options.explorationNoise, context.rng.split("exploration"));
    keep(context, agent.frames.state);
    runUpdates(agent, steps, context, (done) => {
      for (; state.taken < (done * decisions) / steps; state.taken++) state.lastReturn = explore() ?? state.lastReturn;
      const { environmentSteps, lastReturn } = state;
      return { environmentSteps, ...(lastReturn !== undefined && { lastReturn }) };
    });
    return {
      policy: agent.save(repeat),
      details: { backend: engine.backend, environmentSteps: state.environmentSteps },
    };
  },
};

/** Fits the world model of {@link vrkn} to a log, which may have gaps. The policy's `estimate` is then a filter. */
export const vrknOnLog: Algorithm<VrknLogOptions> = {
  ...about,
  accepts: { source: "log", observations: ["continuous", "discrete"], actions: ["continuous", "discrete"] },
  options: logOptions,
  async train(log, options, context) {
    const engine = await openEngine(context);
    const agent = createAgent(engine, log, 0, options, context.rng.split("agent"));
    const text =
      "On a log, vrkn's actions trust its model fully. Use its estimates, and try its actions in a safe place first.";
    context.emit({ kind: "warning", text });
    runUpdates(agent, options.steps, context, () => ({}));
    return { policy: agent.save(1), details: { backend: engine.backend } };
  },
};

function describeSensors({ layout: { sensors }, scaling }: Agent): string {
  const names = columnsOf(scaling.observationSpace).flatMap(({ name, labels }) => (labels ?? [0]).map(() => name));
  const described = sensors.map(({ places, flags, image }) => {
    const what = image
      ? `an image of ${image.join(" × ")}`
      : [...new Set(places.map((place) => names[place]))].join(", ");
    return flags.length > 1 ? `${what} (when ${names[flags[1]]} is 1)` : what;
  });
  return `Sensors: ${described.join("; ")}.`;
}

function runUpdates(
  agent: Agent,
  total: number,
  context: TrainingContext,
  after: (done: number) => Record<string, number>,
): void {
  const { emit } = context;
  emit({ kind: "note", text: describeSensors(agent) });
  emit({ kind: "progress", phase: "world model", done: 0, total });
  repeat(context, total, (step) => {
    const losses = agent.update(step / total);
    const done = step + 1;
    const metrics = { ...after(done), ...losses };
    if (done % REPORT_EVERY === 0 || done === total)
      emit({ kind: "progress", phase: "world model", done, total, metrics });
  });
}
