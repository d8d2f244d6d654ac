import { BallastError, type Label, type TabularMdp } from "@ballast-rl/core";
import type { Distributions, Region } from "@ballast-rl/robust-sets";

/**
 * Models whose probabilities are linear in shared parameters ξ. The parameters are distributions, called rows, and
 * transition `t` has the probability `shares[t] · ξ[parameters[t]]`.
 */
export interface Family extends Distributions {
  /** The model at the `centre`. */
  readonly mdp: TabularMdp;
  readonly parameters: Uint32Array;
  readonly shares: Float64Array;
}

/** A convex set of models. Make one with {@link ballSet}, {@link ellipsoidSet}, {@link likelihoodSet} or {@link mixtureSet}. */
export interface ModelSet extends Family {
  readonly region: Region;
  /** Lists of rows. Each list has the region's whole radius to share. */
  readonly groups: readonly (readonly number[])[];
}

/** Names a transition. State-action pairs whose transitions have the same names share their probabilities. */
export type Tie = (from: Label, action: Label, to: Label) => string | undefined;

export const range = (start: number, end: number): number[] => Array.from({ length: end - start }, (_, i) => start + i);

/** Gives each pair a row of its own, unless `tie` names all its transitions. Tied pairs start at their mean. */
export function familyOf(mdp: TabularMdp, tie?: Tie): Family {
  const { states, actions, stateOffsets, pairOffsets } = mdp;
  const parameters = new Uint32Array(mdp.successors.length);
  const offsets = [0];
  const firstOf = new Map<string, number>();
  for (const [state, from] of states.entries()) {
    for (const pair of range(stateOffsets[state], stateOffsets[state + 1])) {
      const moves = range(pairOffsets[pair], pairOffsets[pair + 1]);
      const names = moves.map((t) => tie?.(from, actions[mdp.pairActions[pair]], states[mdp.successors[t]]));
      const isTied = names.some((name) => name !== undefined);
      if (isTied && (names.includes(undefined) || new Set(names).size < names.length)) {
        const problem = `State ${JSON.stringify(from)}, action ${JSON.stringify(actions[mdp.pairActions[pair]])} has the names ${JSON.stringify(names)}.`;
        throw new BallastError("option", problem, "Give each of a pair's transitions its own name, or name none.");
      }
      const sorted = names.toSorted();
      const key = isTied ? JSON.stringify(sorted) : String(pair);
      const first = firstOf.get(key) ?? offsets[offsets.length - 1];
      if (!firstOf.has(key)) offsets.push(first + moves.length);
      firstOf.set(key, first);
      for (const [i, t] of moves.entries()) parameters[t] = first + (isTied ? sorted.indexOf(names[i]) : i);
    }
  }
  const family = {
    mdp,
    parameters,
    shares: mdp.probabilities.map(() => 1),
    offsets: Uint32Array.from(offsets),
    centre: new Float64Array(offsets[offsets.length - 1]),
  };
  return centredOn(family, pullBack(family, mdp.probabilities));
}

/** The family whose centre is `weights`, with each row scaled to sum to 1. */
export function centredOn(family: Family, weights: Float64Array): Family {
  const totals = rowTotals(family, weights);
  const centre = weights.map((weight, i) => weight / totals[i]);
  return { ...family, centre, mdp: modelAt(family, centre) };
}

/** For each entry, the sum of its row. */
export function rowTotals({ offsets }: Distributions, entries: Float64Array): Float64Array {
  const totals = new Float64Array(entries.length);
  for (let row = 1; row < offsets.length; row++) {
    const total = entries.subarray(offsets[row - 1], offsets[row]).reduce((sum, entry) => sum + entry, 0);
    totals.fill(total, offsets[row - 1], offsets[row]);
  }
  return totals;
}

export function modelAt({ mdp, parameters, shares }: Family, point: Float64Array): TabularMdp {
  const probabilities = new Float64Array(shares.length);
  for (let t = 0; t < shares.length; t++) probabilities[t] = shares[t] * point[parameters[t]];
  return { ...mdp, probabilities, intervals: undefined };
}

/** The chain rule: turns an amount per transition into one per parameter. */
export function pullBack({ parameters, shares, centre }: Family, perTransition: Float64Array): Float64Array {
  const sums = new Float64Array(centre.length);
  for (let t = 0; t < shares.length; t++) sums[parameters[t]] += shares[t] * perTransition[t];
  return sums;
}

/** The set's member nearest to a point, or lowest along a direction. */
export function memberOf({ region, groups }: ModelSet, way: keyof Region, vector: Float64Array): Float64Array {
  const member = new Float64Array(vector.length);
  for (const rows of groups) region[way](vector, rows, member);
  return member;
}
