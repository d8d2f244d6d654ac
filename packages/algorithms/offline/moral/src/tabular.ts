import { type Algorithm, type OptionValues, option, orThrow } from "@ballast-rl/core";
import { evaluatePolicy, planned, solve } from "@ballast-rl/planning";
import { tabularGame } from "./game.js";
import { moral } from "./moral.js";
import { options as sampled } from "./options.js";

const options = {
  candidates: sampled.candidates,
  rank: sampled.rank,
  score: option.choice(
    "successor",
    "What the opponent ranks. With model, it is each model's expected value, so only their disagreement is feared.",
    ["successor", "model"],
  ),
  penalty: sampled.penalty,
  tolerance: option.number(1e-6, "The error bound to reach. Lower takes longer.", { above: 0 }),
};

/**
 * The options of {@link moralTabular}.
 * @interface
 */
export type MoralTabularOptions = OptionValues<typeof options>;

/** Solves the {@link tabularGame} of one finite model or several. */
export const moralTabular: Algorithm<MoralTabularOptions, "model"> = {
  name: moral.name,
  summary: "MORAL on finite models: plans exactly against an opponent who picks poor outcomes.",
  paper: moral.paper,
  accepts: {
    source: "model",
    observations: ["discrete"],
    actions: ["discrete"],
    criteria: ["discounted", "horizon"],
    givenPolicy: true,
  },
  options,
  async train({ models, policy, discount, horizon }, { tolerance, ...game }) {
    const { mdp, caution } = orThrow(tabularGame(models, game));
    const settings = { ...caution, discount, horizon, tolerance };
    return planned(mdp, orThrow(policy ? evaluatePolicy(mdp, policy, settings) : solve(mdp, settings)));
  },
};
