import { Critics, learnedInModel, runUpdates } from "@ballast-rl/actor-critic";
import type { Algorithm } from "@ballast-rl/core";
import { openModel } from "@ballast-rl/dynamics";
import { scaleLog } from "@ballast-rl/nn";
import { opponentOf } from "./opponent.js";
import { type ArmorOptions, options, presets, suggest } from "./options.js";
import { createPairs } from "./pairs.js";
import { createPlayers } from "./players.js";
import { openReference } from "./reference.js";
import { createUpdate, warmCritics } from "./updates.js";

/**
 * ARMOR changes a reference policy only where every model that fits the log agrees that the change is no worse:
 *
 *     maximise over π, the least over such models M, of  J_M(π) - J_M(reference)
 *
 * One model and two critics play that adversary. Where the log is silent they can make any departure look bad, so
 * there the actor follows the reference, even to places that the log never saw. Only {@link solveGame} guarantees it.
 *
 * Bhardwaj et al., "Adversarial Model for Offline Reinforcement Learning", Algorithm 1.
 */
export const armor: Algorithm<ArmorOptions> = {
  name: "armor",
  summary: "ARMOR: changes the policy now in service only where the log shows a gain.",
  paper: "Adversarial Model for Offline Reinforcement Learning",
  accepts: { source: "log", observations: ["continuous", "discrete"], actions: ["continuous", "discrete"] },
  options,
  suggest,
  presets,
  async train(logged, settings, context) {
    const { rng } = context;
    const saved = settings.reference === "" ? undefined : openReference(settings.reference, logged);
    const dataset = { ...logged, action: saved?.action ?? logged.action };
    const fitted = await openModel(dataset, { ...settings, members: 1, elites: 1 }, context);
    const { engine } = fitted;
    const model = opponentOf(fitted.model, saved?.action);
    const log = scaleLog(dataset, model.scaling);

    const players = createPlayers(engine, log, saved?.scaled(log.scaling), settings, context);
    const game = { ...players, model, critics: new Critics(log.scaling, settings, rng.split("critics")) };
    warmCritics(engine, log, game, settings, context);

    const pairs = createPairs(engine, log, game, settings, rng.split("pairs"));
    const { batch, update } = createUpdate(engine, game, settings, rng.split("updates"));
    runUpdates(settings, context, log.rewards, (step) => {
      pairs.draw(batch);
      const metrics = update(step / settings.steps);
      if (step % settings.rolloutEvery === 0) pairs.advance();
      return metrics;
    });
    return learnedInModel({ ...fitted, log }, game.actor, { reference: saved ? "given" : "cloned" });
  },
};
