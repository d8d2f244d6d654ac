import type { Outcomes } from "@ballast-rl/risk";

/**
 * The outcomes of one state-action pair, as inner loops take them. Every outcome listed may receive probability,
 * except that no divergence allows it where the nominal probability is 0.
 */
export interface Row extends Outcomes {
  /** Replaces the set's own radius, so that each row can have its own. */
  readonly radius: number;
  /** Where the row's entries start in the set's `weights`, `low` and `high`. */
  readonly offset: number;
  /** What to pass to a Wasserstein set's `distance` for each outcome. */
  readonly ids: Uint32Array;
}

/** Gives the lowest mean in a set, and writes the distribution that attains it. */
export type SetKernel = (row: Row, worst: Float64Array) => number;

/** Copies the nominal distribution to `worst`, and gives the index of the lowest value. */
export function startAtNominal({ count, values, probabilities }: Outcomes, worst: Float64Array): number {
  let lowest = 0;
  let least = values[0];
  for (let i = 0; i < count; i++) {
    worst[i] = probabilities[i];
    if (values[i] < least) {
      lowest = i;
      least = values[i];
    }
  }
  return lowest;
}
