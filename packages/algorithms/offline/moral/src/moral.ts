import {
  type Batch,
  createRollout,
  createSac,
  fenceFor,
  learnedInModel,
  ReplayBuffer,
  rankedSuccessor,
  runUpdates,
} from "@ballast-rl/actor-critic";
import { type Algorithm, keep } from "@ballast-rl/core";
import { openModel, uncertainties } from "@ballast-rl/dynamics";
import type { Mlp } from "@ballast-rl/nn";
import { disagreementMeter, opposedReturn } from "./diagnostics.js";
import { opponentWeights } from "./opponent.js";
import { type MoralOptions, options, presets, suggest } from "./options.js";
import { createPool } from "./pool.js";

const MEASURE_EVERY = 50;

/**
 * MORAL has no rollout length to tune. It keeps long imagined episodes running, and at each step an opponent draws
 * several successors from the ensemble and takes the k-th worst. A penalty d on the model's uncertainty is added:
 *
 *     Q(s, a) = E[k-th lowest over the candidates of r + γ V(s')] - penalty · d(s, a)
 *
 * Cao et al., "Model-Based Offline Reinforcement Learning with Adversarial Data Augmentation", Algorithm 2.
 */
export const moral: Algorithm<MoralOptions> = {
  name: "moral",
  summary: "MORAL: learns in long imagined episodes, against an opponent who picks poor outcomes.",
  paper: "Model-Based Offline Reinforcement Learning with Adversarial Data Augmentation",
  accepts: { source: "log", observations: ["continuous", "discrete"], actions: ["continuous", "discrete"] },
  options,
  suggest,
  presets,
  async train(dataset, settings, context) {
    const { batchSize, samples, penalty } = settings;
    const weights = settings.opponent ? opponentWeights(settings.candidates, settings.rank) : [1];
    const problem = await openModel(dataset, { ...settings, elites: settings.members }, context);
    const { engine, log, model } = problem;
    const rng = context.rng.split("game");

    let targetActor: Mlp | undefined;
    const learner = createSac(engine, log.scaling, settings, context.rng.split("learner"), {
      afterUpdate({ actor }) {
        targetActor ??= actor.network.copy();
        targetActor.follow(actor.network, settings.targetRate);
      },
    });

    const live = Math.ceil(batchSize * (1 - settings.realShare));
    const members = Array.from({ length: model.ensemble.shape.members }, (_, member) => member);
    const fence = fenceFor(log, settings);
    const imagining = {
      act: learner.explore,
      successor: rankedSuccessor({ weights, members, samples, fence }, learner),
      uncertainty: problem.inUnits(uncertainties[settings.uncertainty]),
      block: live,
    };
    const rollOut = createRollout(engine, model, imagining, fence, rng.split("rollouts"));
    const advance = createPool(log, rollOut, live, settings.episodeLength, { ...context, rng: rng.split("pool") });

    const { batch } = learner;
    const logged = ReplayBuffer.fromLog(log);
    const measure = disagreementMeter(problem, live, rng);
    const state = keep(context, { measured: {} });
    runUpdates(settings, context, log.rewards, (step) => {
      const imagined = advance();
      for (const name in imagined) batch[name as keyof Batch].set(imagined[name as keyof Batch]);
      for (let row = 0; row < live; row++) batch.rewards[row] -= penalty * batch.uncertainties[row];
      logged.sample(rng, batch, batchSize - live, live);
      if (step % MEASURE_EVERY === 0) state.measured = measure(imagined);
      return { ...learner.update(step / settings.steps), ...state.measured };
    });
    const details = { opposedReturn: opposedReturn(dataset, problem, rollOut, rng) };
    return learnedInModel(problem, { layers: () => learner.actor.layers(targetActor) }, details);
  },
};
