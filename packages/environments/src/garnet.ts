import { createRng, type OptionValues, option, type TabularMdp } from "@ballast-rl/core";
import { finiteModel, settled } from "./finite-model.js";

const SETTINGS = {
  states: option.integer(20, "How many states.", { min: 1, max: 2000 }),
  actions: option.integer(15, "How many actions.", { min: 1, max: 100 }),
  successors: option.integer(2000, "How many states each pair can lead to, if there are that many."),
  evenShare: option.number(0, "The share of each pair's probability that is spread evenly.", { min: 0, max: 1 }),
  seed: option.integer(0, "Which random model.", { min: 0 }),
};

/**
 * The settings of {@link garnet}. By default it has 20 `states` and 15 `actions`, all states are `successors`,
 * the `evenShare` of probability that is spread evenly over them is 0, and the `seed` is 0.
 * @interface
 */
export type GarnetSettings = Partial<OptionValues<typeof SETTINGS>>;

/**
 * A random model. Each pair has a reward from 0 to 1, and uniform draws, scaled to sum to 1, as the probabilities of
 * its successors. It starts anywhere.
 */
export function garnet(settings: GarnetSettings = {}): TabularMdp {
  const { states, actions, successors, evenShare, seed } = settled("garnet", SETTINGS, settings);
  const rng = createRng(seed).split("garnet");
  const order = Array.from({ length: states }, (_, state) => state);
  return finiteModel({ states, actions }, () => {
    rng.shuffle(order);
    const targets = order.slice(0, successors);
    const weights = targets.map(() => 1 - rng.uniform());
    const total = weights.reduce((sum, weight) => sum + weight);
    const reward = rng.uniform();
    return targets.map((to, i) => [to, ((1 - evenShare) * weights[i]) / total + evenShare / targets.length, reward]);
  });
}
