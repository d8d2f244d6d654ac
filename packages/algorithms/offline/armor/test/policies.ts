import { createRng } from "@ballast-rl/core";

export const bounded = (...columns) => ({
  kind: "continuous",
  columns: columns.map(([name, low, high]) => ({ name, low, high })),
});

export const policyOf = (observation, action, rule) => ({
  format: "ballast-policy",
  formatVersion: 1,
  observation,
  action,
  rule,
});

/** A network with random weights, and one layer for each of `activations`. */
export function randomRule({ shift, scale, activations, outputs, seed = 0 }) {
  const rng = createRng(seed);
  const widths = [shift.length, ...activations.slice(1).map(() => 2 + rng.integer(4)), outputs];
  const draws = (length) => Array.from({ length }, () => rng.normal());
  const layers = activations.map((activation, at) => ({
    weights: draws(widths[at] * widths[at + 1]),
    bias: draws(widths[at + 1]),
    activation,
  }));
  return { kind: "network", shift, scale, layers };
}
