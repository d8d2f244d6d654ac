import { BallastError } from "@ballast-rl/core";
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import type { Active } from "./features.js";

/** A distinct observation and action of the log, and how many rows it has. Its outcomes are `start` up to `end`. */
export interface Pair {
  readonly active: Active;
  readonly count: number;
  readonly start: number;
  readonly end: number;
}

/** Features that no row shares with the others, and so a regression of their own. Its pairs index `features`. */
export interface Block {
  readonly features: readonly number[];
  readonly pairs: readonly Pair[];
  /** Λ⁻¹, for Λ = Σ φ φᵀ + λ I. */
  readonly inverse: Matrix;
}

function inverseOf(pairs: readonly Pair[], size: number, ridge: number): Matrix {
  const gram = Matrix.eye(size, size, ridge).to2DArray();
  for (const { active, count } of pairs) {
    for (const [i, one] of active) for (const [j, other] of active) gram[i][j] += count * (one * other);
  }
  const factor = new CholeskyDecomposition(gram);
  if (factor.isPositiveDefinite()) return factor.solve(Matrix.eye(size));
  throw new BallastError("numerical", "The logged rows cannot tell the features apart.", "Raise the option ridge.");
}

/** Splits a ridge regression into its independent parts, and factors each once. One-hot features give parts of one. */
export function blocksOf(pairs: readonly Pair[], ridge: number): Block[] {
  const parents: number[] = [];
  const root = (feature: number): number => {
    let at = feature;
    while (parents[at] !== undefined) at = parents[at];
    if (at !== feature) parents[feature] = at;
    return at;
  };
  for (const { active } of pairs) {
    for (const [feature] of active) {
      const [own, first] = [root(feature), root(active[0][0])];
      if (own !== first) parents[own] = first;
    }
  }
  const groups = new Map<number, { places: Map<number, number>; pairs: Pair[] }>();
  for (const pair of pairs) {
    const key = root(pair.active[0][0]);
    const group = groups.get(key) ?? { places: new Map<number, number>(), pairs: [] };
    const placeOf = (feature: number): number =>
      group.places.get(feature) ?? group.places.set(feature, group.places.size).size - 1;
    group.pairs.push({ ...pair, active: pair.active.map(([feature, weight]) => [placeOf(feature), weight]) });
    groups.set(key, group);
  }
  return Array.from(groups.values(), ({ places, pairs }) => ({
    features: [...places.keys()],
    pairs,
    inverse: inverseOf(pairs, places.size, ridge),
  }));
}

/** Λ⁻¹ Σ φ y, for `width` targets at once. `total` adds `weight` times a pair's sum of y to `sums`. */
export function regress(
  { features, pairs, inverse }: Block,
  width: number,
  total: (pair: Pair, weight: number, sums: Float64Array) => void,
): number[][] {
  const sums = features.map(() => new Float64Array(width));
  for (const pair of pairs) {
    for (let at = 0; at < pair.active.length; at++) total(pair, pair.active[at][1], sums[pair.active[at][0]]);
  }
  return inverse.mmul(new Matrix(sums)).to2DArray();
}
