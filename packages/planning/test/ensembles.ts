import { mdpBuilder, orThrow } from "@ballast-rl/core";

/** Four models of five states and two actions, which agree on every reward and on no probability. */
export function randomEnsemble(rng) {
  const states = [0, 1, 2, 3, 4];
  const rewards = Array.from({ length: 50 }, () => rng.normal());
  return Array.from({ length: 4 }, () => {
    const builder = mdpBuilder();
    for (let pair = 0; pair < 10; pair++) {
      const weights = states.map(() => rng.uniform() ** 3);
      const total = weights.reduce((sum, weight) => sum + weight);
      const [from, action] = [pair >> 1, pair % 2];
      for (const to of states)
        builder.add({ from, action, to, probability: weights[to] / total, reward: rewards[5 * pair + to] });
    }
    return orThrow(builder.build()).mdp;
  });
}
